// When each vehicle loads, drives, waits, serves and rests.

import { byId, el, percent, styled } from "./dom.js";
import { windowsOf } from "./problem.js";
import { Rows } from "./rows.js";
import { select, selected } from "./selection.js";
import { describePlace, hideTooltip, showTooltip } from "./tooltip.js";
import { meter, vehicleLabel } from "./vehicles.js";
import { errand, ticks } from "./words.js";

/** @import { Plan, Vehicle } from "./plan.js" */
/** @import { Step, Trip } from "./trip.js" */

const CLOCK_STEPS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];

/** @type {Rows<Vehicle>} */
const rows = new Rows(byId("timeline"), (vehicle) => select(vehicle));

byId("timeline").addEventListener("pointerover", hideTooltip, { capture: true });
byId("timeline").addEventListener("pointerleave", hideTooltip);

/** @param {Plan} plan */
export function showTimeline(plan) {
  const { problem, vehicles } = plan;
  byId("timeline-card").hidden = !plan.isTimed || vehicles.length === 0;
  if (byId("timeline-card").hidden) return;
  byId("timeline-card").classList.toggle("days", plan.hasDays);
  byId("timeline-card").classList.toggle("locks", plan.trips.some(({ route }) => route.locked));
  const from = vehicles.reduce((first, { start }) => Math.min(first, start), Infinity);
  const to = vehicles.reduce((last, { end }) => Math.max(last, end), from + 1e-6);
  /** @param {number} time */
  const share = (time) => Math.max(0, Math.min(1, (time - from) / (to - from)));

  const axis = byId("timeline-axis");
  const marks = ticks(from, to, Math.max(3, axis.clientWidth / 70), problem.instance.clockTimes ? CLOCK_STEPS : [])
    .filter((time) => (1 - share(time)) * axis.clientWidth > 36)
    .map((time) => styled(el("span", problem.time(time)), { left: percent(share(time)) }));
  axis.replaceChildren(...marks);
  rows.show(vehicles, (vehicle) => [...vehicleLabel(vehicle), track(plan, vehicle, share)], selected(plan));
}

/**
 * @param {Plan} plan
 * @param {Vehicle} vehicle
 * @param {(time: number) => number} share how far along the track a time lies
 */
function track(plan, { trips, color }, share) {
  /** @param {string} kind */
  const span = (kind, start = 0, end = 0) => styled(el(`i.${kind}`), { left: percent(share(start)), width: percent(share(end) - share(start)) });
  const track = styled(el("span.track"), { "--color": color });
  for (const trip of trips) {
    const { route, stops } = trip;
    track.append(span(route.locked ? "locked" : "drive", route.startTime, route.endTime));
    for (const { arrivalTime = 0, startTime = 0 } of stops.map((stop) => stop.visit)) {
      if (startTime > arrivalTime) track.append(span("wait", arrivalTime, startTime));
    }
    for (const step of trip.steps.filter(({ kind }) => kind === "serve" || (plan.hasDays && kind !== "return"))) {
      const mark = span(step.kind, step.start, step.end);
      mark.addEventListener("pointerover", (event) => showTooltip(event, describeStep(plan, trip, step)));
      const windows = step.stop ? windowsOf(step.stop.place.site).map(({ start, end }) => span("window", start, end)) : [];
      track.append(el("span", mark, ...windows));
    }
  }
  const { now } = plan.problem.instance;
  if (now) track.append(span("now", now, now));
  return track;
}

/**
 * @param {Plan} plan
 * @param {Trip} trip
 * @param {Step} step
 */
function describeStep(plan, trip, step) {
  if (step.stop) return describePlace(plan, step.stop.place);
  const lines = [el("strong", errand(step)), el("div.faint", `Trip ${trip.number} · ${plan.problem.hours(step.start, step.end)}`)];
  return step.kind === "load" ? [...lines, el("div.meters", ...trip.loads.map((load) => meter(load, trip.vehicle.color)))] : lines;
}

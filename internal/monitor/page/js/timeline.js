// When each vehicle drives, waits and serves.

import { byId, el, percent, styled } from "./dom.js";
import { Rows } from "./rows.js";
import { select, selected } from "./selection.js";
import { describePlace, hideTooltip, showTooltip } from "./tooltip.js";
import { vehicleLabel } from "./vehicles.js";
import { ticks } from "./words.js";

/** @import { Plan, Vehicle } from "./plan.js" */

const CLOCK_STEPS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];

/** @type {Rows<Vehicle>} */
const rows = new Rows(byId("timeline"), select);

byId("timeline").addEventListener("pointerover", hideTooltip, { capture: true });
byId("timeline").addEventListener("pointerleave", hideTooltip);

/** @param {Plan} plan */
export function showTimeline(plan) {
  const { problem, vehicles } = plan;
  byId("timeline-card").hidden = !problem.hasWindows || vehicles.length === 0;
  if (byId("timeline-card").hidden) return;
  const from = vehicles.reduce((first, { route }) => Math.min(first, route.startTime ?? 0), Infinity);
  const to = vehicles.reduce((last, { route }) => Math.max(last, route.endTime ?? 0), from + 1e-6);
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
function track(plan, { route, stops, color }, share) {
  /** @param {string} kind */
  const span = (kind, start = 0, end = 0) => styled(el(`i.${kind}`), { left: percent(share(start)), width: percent(share(end) - share(start)) });
  const track = styled(el("span.track", span("drive", route.startTime, route.endTime)), { "--color": color });
  for (const { visit, place } of stops) {
    const { arrivalTime = 0, startTime = 0 } = visit;
    const { serviceTime = 0, window } = place.site;
    const service = span("serve", startTime, startTime + serviceTime);
    service.addEventListener("pointerover", (event) => showTooltip(event, describePlace(plan, place)));
    if (startTime > arrivalTime) track.append(span("wait", arrivalTime, startTime));
    track.append(service);
    if (window) track.append(span("window", window.start, window.end ?? Infinity));
  }
  return track;
}

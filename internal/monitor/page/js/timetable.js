// The timetable of the vehicle that is selected.

import { byId, dot, el } from "./dom.js";
import { labelOf } from "./problem.js";
import { selected, tripsInFocus } from "./selection.js";
import { lockOf, meter } from "./vehicles.js";
import { count, errand, number } from "./words.js";

/** @import { Plan } from "./plan.js" */
/** @import { Step, Stop, Trip } from "./trip.js" */

/** More of an order's other deliveries than this are counted, not named. */
const MOST_NAMED = 2;

/** @typedef {{title: string, isText?: boolean, cell: (step: Step) => Node | string}} Column */

/** @param {Plan} plan */
export function showTimetable(plan) {
  const vehicle = selected(plan);
  byId("stops-card").hidden = !vehicle;
  if (!vehicle) return;
  const { trips } = vehicle;
  /** @param {(trip: Trip) => number} of */
  const total = (of) => trips.reduce((sum, trip) => sum + of(trip), 0);
  const summary = `${count(total((trip) => trip.stopCount), "stop")} from ${trips[0].from.site.id} · distance ${number(total(({ route }) => route.distance ?? 0))}`;
  byId("stops-title").replaceChildren(el("span", dot(vehicle.color), " ", el("bdi", vehicle.name)), el("small", summary));

  const columns = columnsFor(plan);
  /** @type {(tag: string, content: (column: Column) => Node | string) => HTMLElement[]} */
  const cells = (tag, content) => columns.map((column) => el(column.isText ? `${tag}.text` : tag, content(column)));
  /** @param {Trip} trip */
  const body = (trip) => {
    const rows = trip.steps
      .filter((step) => plan.hasDays || step.stop)
      .map((step) => el(step.stop ? "tr" : "tr.faint", ...cells("td", (column) => column.cell(step))));
    return el("tbody", ...(plan.hasDays ? [tripHeading(plan, trip, columns.length)] : []), ...rows);
  };
  byId("stops").replaceChildren(el("thead", el("tr", ...cells("th", (column) => column.title))), ...tripsInFocus(plan).map(body));
}

/**
 * @param {Plan} plan
 * @param {Trip} trip
 * @param {number} colSpan
 */
function tripHeading({ problem }, trip, colSpan) {
  const { route, vehicle } = trip;
  const facts = `${problem.hours(route.startTime, route.endTime)} · distance ${number(route.distance ?? 0)}${trip.to ? "" : " · no return"}`;
  const content = el("div", el("strong", `Trip ${trip.number}`, ...lockOf(trip)), ...trip.loads.map((load) => meter(load, vehicle.color)), el("small", facts));
  return el("tr.trip", Object.assign(el("td", content), { colSpan }));
}

/**
 * @param {Plan} plan
 * @returns {Column[]}
 */
function columnsFor(plan) {
  const { problem, isTimed, hasDays } = plan;
  /** @type {(cell: (stop: Stop) => string) => Column["cell"]} */
  const ofStop = (cell) => (step) => (step.stop ? cell(step.stop) : "");
  /** @type {(Column | false)[]} */
  const columns = [
    { title: "Customer", isText: true, cell: (step) => (step.stop ? customerCell(step.stop) : errand(step)) },
    { title: "Delivers", cell: ofStop(({ visit, place: { site } }) => `${number(visit.quantity)}${visit.quantity === site.demand ? "" : ` of ${number(site.demand ?? 0)}`}`) },
    isTimed && { title: "Arrives", cell: ({ kind, start, stop }) => (stop || kind === "return" ? problem.time(stop ? stop.visit.arrivalTime : start) : "") },
    isTimed && { title: "Starts", cell: ({ kind, start }) => (kind === "return" ? "" : problem.time(start)) },
    hasDays && { title: "Ends", cell: ({ kind, end }) => (kind === "return" ? "" : problem.time(end)) },
    problem.hasWindows && { title: "Window", isText: true, cell: ofStop(({ place }) => problem.windows(place.site)) },
    { title: "The rest", isText: true, cell: ofStop((stop) => restOf(plan, stop)) },
  ];
  return columns.filter((column) => column !== false);
}

/** @param {Stop} stop */
const customerCell = ({ place: { site } }) => el("span", el("bdi", labelOf(site)), " ", el("small", labelOf(site) === site.id ? "" : site.id));

/**
 * Says who brings the rest of a stop's order.
 * @param {Plan} plan
 * @param {Stop} stop
 */
function restOf(plan, stop) {
  const all = plan.stopsAt(stop.place);
  const short = plan.shortfalls.get(stop.place);
  /** @param {Stop} other */
  const describe = ({ vehicle, trip, visit }) =>
    `${number(visit.quantity)} on ${vehicle === stop.vehicle ? `trip ${trip.number}` : vehicle.name}${plan.isTimed ? ` at ${plan.problem.time(visit.startTime)}` : ""}`;
  const others = all.length - 1 > MOST_NAMED ? [`${all.length - 1} other deliveries`] : all.filter((other) => other !== stop).map(describe);
  return [...others, ...(short ? [`${number(short.quantity)} not delivered`] : [])].join(", ");
}

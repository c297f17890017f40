// The list of vehicles, with the loads of their trips.

import { byId, dot, el, fitAmounts, percent, setText, styled } from "./dom.js";
import { Rows } from "./rows.js";
import { select, selected, selectedTrip } from "./selection.js";
import { shareOf } from "./trip.js";
import { count, number } from "./words.js";

/** @import { Plan, Vehicle } from "./plan.js" */
/** @import { Load, Trip } from "./trip.js" */

/** @typedef {{vehicle: Vehicle, trip?: Trip}} Entry a vehicle's row, or that of one of its trips */

/** @type {Rows<Entry>} */
const rows = new Rows(byId("loads"), (entry) => select(entry?.vehicle, entry?.trip));

/** @param {Vehicle} vehicle */
export const vehicleLabel = (vehicle) => [dot(vehicle.color), el("bdi.name.clip", vehicle.name)];

/** @param {Plan} plan */
export function showVehicles(plan) {
  const { vehicles, hasDays } = plan;
  /** @type {Entry[]} */
  const entries = vehicles.flatMap((vehicle) => [{ vehicle }, ...(hasDays ? vehicle.trips.map((trip) => ({ vehicle, trip })) : [])]);
  const [vehicle, trip] = [selected(plan), selectedTrip(plan)];
  setText(byId("loads-key"), hasDays ? "each trip's load and limit" : "load and capacity");
  if (!hasDays) fitAmounts(byId("loads"), plan.trips.map(({ loads }) => loadText(loads[0])));
  rows.show(entries, (entry) => cells(plan, entry), entries.find((entry) => entry.vehicle === vehicle && entry.trip === trip));
}

/**
 * @param {Plan} plan
 * @param {Entry} entry
 */
function cells({ hasDays, problem }, { vehicle, trip }) {
  if (trip) {
    // There is room for the amount and for the fullest of the other measures.
    const [amount, ...others] = trip.loads;
    const shown = [amount, ...others.sort((a, b) => shareOf(b) - shareOf(a)).slice(0, 1)];
    return [el("span.trip-name.clip", `Trip ${trip.number}`, ...lockOf(trip)), ...shown.map((load) => meter(load, vehicle.color))];
  }
  if (hasDays) {
    const facts = `${count(vehicle.trips.length, "trip")} · ${problem.hours(vehicle.start, vehicle.end)}`;
    return [dot(vehicle.color), el("bdi.day-name.clip", vehicle.name), el("small", facts)];
  }
  const [load] = vehicle.trips[0].loads;
  const bar = el("span.bar", styled(el("span"), { width: percent(shareOf(load)), "--color": vehicle.color }));
  return [...vehicleLabel(vehicle), bar, el("span.amount.clip", loadText(load))];
}

/** @param {Load} load */
const loadText = ({ measure, amount, limit }) => `${number(amount)}${limit === undefined ? "" : ` / ${number(limit)}`} ${measure}`.trim();

/**
 * A load against its limit, written on a bar.
 * @param {Load} load
 * @param {string} color
 */
export function meter(load, color) {
  const bar = styled(el(`span.meter.clip${load.measure && ".measure"}`, loadText(load)), { "--share": percent(shareOf(load)), "--color": color });
  bar.title = loadText(load);
  return bar;
}

/**
 * @param {Trip} trip
 * @returns {HTMLElement[]} a padlock, if it is locked
 */
export const lockOf = (trip) => (trip.route.locked ? [Object.assign(el("i.lock"), { role: "img", title: "Locked", ariaLabel: "locked" })] : []);

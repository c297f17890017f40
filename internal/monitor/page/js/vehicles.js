// Each vehicle's load, and the stops of the one that is selected.

import { byId, dot, el, fitAmounts, percent, styled } from "./dom.js";
import { Rows } from "./rows.js";
import { select, selected } from "./selection.js";
import { count, number } from "./words.js";

/** @import { Plan, Stop, Vehicle } from "./plan.js" */

/** @type {Rows<Vehicle>} */
const loads = new Rows(byId("loads"), select);

/** @param {Vehicle} vehicle */
export const vehicleLabel = (vehicle) => [dot(vehicle.color), el("span.name.clip", vehicle.name)];

/** @param {Plan} plan */
export function showVehicles(plan) {
  const vehicle = selected(plan);
  fitAmounts(byId("loads"), plan.vehicles.map(loadText));
  loads.show(plan.vehicles, loadCells, vehicle);
  byId("stops-card").hidden = !vehicle;
  if (vehicle) showStops(plan, vehicle);
}

/** @param {Vehicle} vehicle */
const loadText = ({ route, type }) => `${number(route.load)} / ${number(type.capacity)}`;

/** @param {Vehicle} vehicle */
function loadCells(vehicle) {
  return [
    ...vehicleLabel(vehicle),
    el("span.bar", styled(el("span"), { width: percent(vehicle.route.load / vehicle.type.capacity), "--color": vehicle.color })),
    el("span.amount.clip", loadText(vehicle)),
  ];
}

/**
 * @param {Plan} plan
 * @param {Vehicle} vehicle
 */
function showStops({ problem }, { name, route, stops }) {
  /** @type {Record<string, (stop: Stop) => string>} */
  const columns = {
    Customer: ({ visit }) => visit.customerId,
    Delivers: ({ visit }) => number(visit.quantity),
    "Of an order of": ({ place }) => number(place.site.demand ?? 0),
  };
  if (problem.hasWindows) {
    columns.Arrives = ({ visit }) => problem.time(visit.arrivalTime);
    columns.Starts = ({ visit }) => problem.time(visit.startTime);
    columns.Window = ({ place }) => problem.window(place.site);
  }
  const summary = `${count(stops.length, "stop")} from ${route.depotId} · distance ${number(route.distance ?? 0)}`;
  byId("stops-title").replaceChildren(name, el("small", summary));
  byId("stops").replaceChildren(
    el("thead", el("tr", ...Object.keys(columns).map((title) => el("th", title)))),
    el("tbody", ...stops.map((stop) => el("tr", ...Object.values(columns).map((cell) => el("td", cell(stop)))))),
  );
}

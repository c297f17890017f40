// A solution, joined to its problem's places and coloured.

/** @import { Place, Problem } from "./problem.js" */
/** @import { Route, Solution, VehicleType, Visit } from "./types.js" */

/**
 * A route. Its key and colour pass to the most similar route of the next plan, so
 * that the map does not flicker and a selection holds.
 * @typedef {object} Vehicle
 * @property {object} key
 * @property {string} color
 * @property {string} name
 * @property {Route} route
 * @property {VehicleType} type
 * @property {Place} depot
 * @property {Stop[]} stops
 */

/** @typedef {{vehicle: Vehicle, place: Place, visit: Visit}} Stop */

/** The colours of the plots too, which read on both themes. */
const PALETTE = [
  "#3572e8", "#e8710a", "#12a187", "#d6418e", "#8a5cf0", "#b8960c",
  "#1ba3d1", "#dc4446", "#62a422", "#a9683c", "#c05ad6", "#64789b",
];

export class Plan {
  /**
   * @param {Problem} problem
   * @param {Solution} [solution] absent while there is none
   * @param {Plan} [previous]
   */
  constructor(problem, solution, previous) {
    this.problem = problem;
    this.solution = solution;
    this.vehicles = (solution?.routes ?? []).map((route, i) => join(problem, route, i));
    /** @type {Map<Place, Stop[]>} */
    this.stops = new Map();
    for (const { stops } of this.vehicles) {
      for (const stop of stops) {
        const earlier = this.stops.get(stop.place);
        if (earlier) earlier.push(stop);
        else this.stops.set(stop.place, [stop]);
      }
    }
    /** The customers that more than one vehicle serves. */
    this.shared = [...problem.customers.values()].filter((place) => {
      const stops = this.stopsAt(place);
      return stops[0]?.vehicle !== stops.at(-1)?.vehicle;
    });
    if (previous) inherit(this.vehicles, previous);
    recolor(this);
  }

  /** @param {Place} place */
  stopsAt(place) {
    return this.stops.get(place) ?? [];
  }
}

/**
 * @param {Problem} problem
 * @param {Route} route which the server has checked, so that its ids are known
 * @param {number} index
 * @returns {Vehicle}
 */
function join(problem, route, index) {
  /** @type {Vehicle} */
  const vehicle = {
    key: {},
    color: "",
    name: `Route ${index + 1}${problem.types.size > 1 ? ` · ${route.vehicleType}` : ""}`,
    route,
    type: problem.types.get(route.vehicleType ?? "") ?? problem.instance.vehicleTypes[0],
    depot: /** @type {Place} */ (problem.depots.get(route.depotId)),
    stops: [],
  };
  vehicle.stops = route.visits.map((visit) => ({
    vehicle,
    visit,
    place: /** @type {Place} */ (problem.customers.get(visit.customerId)),
  }));
  return vehicle;
}

/**
 * Pairs new vehicles with old ones, those with the most customers in common first.
 * @param {Vehicle[]} vehicles
 * @param {Plan} previous
 */
function inherit(vehicles, previous) {
  const pairs = vehicles.flatMap((vehicle) => {
    /** @type {Map<Vehicle, number>} */
    const common = new Map();
    for (const { place } of vehicle.stops) {
      for (const { vehicle: old } of firstStops(previous, place)) common.set(old, (common.get(old) ?? 0) + 1);
    }
    return [...common].map(([old, customers]) => ({ vehicle, old, customers }));
  });
  const taken = new Set();
  for (const { vehicle, old } of pairs.sort((a, b) => b.customers - a.customers)) {
    if (vehicle.color || taken.has(old)) continue;
    taken.add(old);
    [vehicle.key, vehicle.color] = [old.key, old.color];
  }
}

/**
 * Gives the least used colour to each vehicle that has none, or whose slice of an
 * order would look like another's.
 * @param {Plan} plan
 */
function recolor(plan) {
  const uses = PALETTE.map((color) => plan.vehicles.filter((vehicle) => vehicle.color === color).length);
  for (const vehicle of plan.vehicles) {
    const partners = vehicle.stops
      .filter(({ place, visit }) => visit.quantity !== place.site.demand)
      .flatMap(({ place }) => firstStops(plan, place))
      .filter((stop) => stop.vehicle !== vehicle);
    const clashing = new Set(partners.map((stop) => stop.vehicle.color));
    if (vehicle.color && !clashing.has(vehicle.color)) continue;
    const against = PALETTE.map((color, i) => uses[i] + (clashing.has(color) ? plan.vehicles.length : 0));
    const best = against.indexOf(Math.min(...against));
    vehicle.color = PALETTE[best];
    uses[best]++;
  }
}

/**
 * A huge order has thousands of stops, and comparing them all would take their square.
 * @param {Plan} plan
 * @param {Place} place
 */
const firstStops = (plan, place) => plan.stopsAt(place).slice(0, PALETTE.length / 2);

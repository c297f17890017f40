// A solution, grouped by vehicle, joined to its problem's places and coloured.

import { Trip } from "./trip.js";

/** @import { Place, Problem } from "./problem.js" */
/** @import { Stop } from "./trip.js" */
/** @import { Route, Solution, VehicleType } from "./types.js" */

/**
 * A vehicle's day. Its key and colour pass to the most similar vehicle of the next
 * plan, so that the map does not flicker and a selection holds.
 * @typedef {object} Vehicle
 * @property {object} key
 * @property {string} color
 * @property {string} name
 * @property {VehicleType} type
 * @property {number} start
 * @property {number} end
 * @property {Trip[]} trips
 * @property {Stop[]} stops those of all its trips
 */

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
    const routes = solution?.routes ?? [];
    const days = Map.groupBy(routes.keys(), (i) => (problem.isDay ? `${routes[i].vehicle} ${routes[i].vehicleType}` : i));
    this.vehicles = [...days.values()].map((indices) => join(problem, indices.map((i) => routes[i]), indices[0]));
    this.trips = this.vehicles.flatMap((vehicle) => vehicle.trips);
    /** Whether the plan is for a day. Otherwise each vehicle is spoken of as a route. */
    this.hasDays = problem.isDay && routes.length > 0;
    /** Whether the plan's times say more than its distances do. */
    this.isTimed = this.hasDays || problem.hasWindows || Boolean(problem.instance.clockTimes || problem.instance.roads);
    this.shortfalls = new Map(solution?.unserved?.map((short) => [problem.customers.get(short.customerId), short]));
    /** @type {Map<Place, Stop[]>} */
    this.stops = new Map();
    for (const { stops } of this.vehicles) {
      for (const stop of stops) {
        const earlier = this.stops.get(stop.place);
        if (earlier) earlier.push(stop);
        else this.stops.set(stop.place, [stop]);
      }
    }
    /** The customers that get more than one delivery. */
    this.shared = [...problem.customers.values()].filter((place) => this.stopsAt(place).length > 1);
    for (const place of this.shared) this.stopsAt(place).sort((a, b) => (a.visit.startTime ?? 0) - (b.visit.startTime ?? 0));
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
 * @param {Route[]} routes one vehicle's
 * @param {number} index of the first of them in the plan
 * @returns {Vehicle}
 */
function join(problem, routes, index) {
  const [{ vehicleType = "", vehicle: number = 0, startTime = 0 }] = routes;
  const type = /** @type {VehicleType} */ (problem.types.get(vehicleType));
  const name = problem.isDay ? nameOf(type, number) : `Route ${index + 1}${problem.types.size > 1 ? ` · ${vehicleType}` : ""}`;
  /** @type {Vehicle} */
  const vehicle = { key: {}, color: "", name, type, start: startTime, end: routes.at(-1)?.endTime ?? 0, trips: [], stops: [] };
  vehicle.trips = routes.map((route, i) => new Trip(problem, vehicle, route, i + 1));
  vehicle.stops = vehicle.trips.flatMap((trip) => trip.stops);
  return vehicle;
}

/**
 * Names a vehicle as its driver's sheet does.
 * @param {VehicleType} type
 * @param {number} number
 */
function nameOf({ id = "", count }, number) {
  if (id && count === 1) return id;
  return `${id || "Vehicle"} ${/\p{Nd}$/u.test(id) ? "#" : ""}${number}`;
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

// A route of a plan, joined to its places: what it carries, where it drives, and its timetable.

import { decodePolyline } from "./polyline.js";

/** @import { Vehicle } from "./plan.js" */
/** @import { Place, Point, Problem } from "./problem.js" */
/** @import { Route, Visit } from "./types.js" */

/**
 * A visit. Orders for one site in a row share their number.
 * @typedef {{vehicle: Vehicle, trip: Trip, place: Place, visit: Visit, number: number}} Stop
 */

/** @typedef {{measure: string, amount: number, limit?: number}} Load whose measure is "" for the amount */

/** @typedef {{kind: "load" | "serve" | "rest" | "return", start: number, end: number, depot?: Place, stop?: Stop}} Step */

export class Trip {
  /**
   * @param {Problem} problem
   * @param {Vehicle} vehicle
   * @param {Route} route which the server has checked, so that its ids are known
   * @param {number} number within the vehicle's day, from 1
   */
  constructor(problem, vehicle, route, number) {
    const { type } = vehicle;
    this.vehicle = vehicle;
    this.route = route;
    this.number = number;
    this.from = /** @type {Place} */ (problem.depots.get(route.depotId));
    /** Absent if the trip ends at its last stop. */
    this.to = problem.depots.get(route.endDepotId ?? "");
    /** @type {Load[]} */
    this.loads = [
      { measure: "", amount: route.load, limit: type.capacity },
      ...problem.measures.map((measure) => ({ measure, amount: own(route.loads, measure) ?? 0, limit: own(type.loadLimits, measure) })),
    ];
    /** @type {Stop[]} */
    this.stops = [];
    for (const visit of route.visits) {
      const [place, before] = [/** @type {Place} */ (problem.customers.get(visit.customerId)), this.stops.at(-1)];
      const stays = place.site.site && place.site.site === before?.place.site.site;
      this.stops.push({ vehicle, trip: this, place, visit, number: (before?.number ?? 0) + (stays ? 0 : 1) });
    }

    /** @type {(shape: string | undefined, end: Point) => Point[]} */
    const leg = (shape, end) => (shape ? [...decodePolyline(shape).map((latLng) => problem.pointAt({ latLng })), end] : [end]);
    const [first, ...others] = this.stops;
    /** The way to the first stop, that along the others, and that back. */
    this.out = [this.from, ...leg(first.visit.polyline, first.place)];
    this.between = [first.place, ...others.flatMap(({ visit, place }) => leg(visit.polyline, place))];
    this.back = this.to ? [(others.at(-1) ?? first).place, ...leg(route.returnPolyline, this.to)] : [];
  }

  get stopCount() {
    return this.stops.at(-1)?.number ?? 0;
  }

  /** The share of its tightest limit that the trip uses. */
  get fullness() {
    return Math.max(...this.loads.map(shareOf));
  }

  /**
   * The timetable, with each break where it falls.
   * @returns {Step[]}
   */
  get steps() {
    const { startTime = 0, departureTime = 0, endTime = 0, breaks = [] } = this.route;
    /** @type {Step[]} */
    const steps = [{ kind: "load", start: startTime, end: departureTime, depot: this.from }];
    for (const stop of this.stops) {
      const { startTime: start = 0, endTime: end = 0 } = stop.visit;
      steps.push({ kind: "serve", start, end, stop });
    }
    if (this.to) steps.push({ kind: "return", start: endTime - (this.to.site.serviceTime ?? 0), end: endTime, depot: this.to });
    for (const { startTime: start = 0, endTime: end = 0 } of breaks) {
      const next = steps.findIndex((step) => step.start > (start + end) / 2);
      steps.splice(next < 0 ? steps.length : next, 0, { kind: "rest", start, end });
    }
    return steps;
  }
}

/** @param {Load} load */
export const shareOf = ({ amount, limit }) => (limit ? amount / limit : 0);

/**
 * Reads a map whose keys are users' words, of which "constructor" may be one.
 * @template T
 * @param {Record<string, T> | undefined} map
 * @param {string} key
 */
const own = (map, key) => (map && Object.hasOwn(map, key) ? map[key] : undefined);

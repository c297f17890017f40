// An instance, indexed and laid out for drawing.

import { clock, number } from "./words.js";

/** @import { Instance, Site, Window } from "./types.js" */

/** @typedef {{x: number, y: number, aside?: {x: number, y: number}}} Point which is drawn so many pixels aside */

/**
 * A depot or a customer. On the map, y grows downwards and the longer side is 1
 * long, centred on 0. The weight is the mark's size against the largest order's.
 * @typedef {Point & {site: Site, weight: number}} Place
 */

/** @typedef {Pick<Site, "point" | "latLng">} Location */

const RADIAN = Math.PI / 180;
const FURTHEST_NORTH = 85;
/** The side of the map of a single place on Earth, in radians: some kilometres. */
const LEAST_SPAN = 0.002;

/** The fields that make an instance a day, as in package roster, and those that do unless they are 1. */
const DAY_FIELDS = new Set([
  "now", "lockedRoutes", "loadingTime", "loadingTimePerAmount", "site", "windows", "loads", "skills", "releaseTime", "serviceTimePerAmount",
  "unservedPenalty", "shift", "breaks", "loadLimits", "costPerTime", "maxDistance", "maxStops", "endDepotId",
]);
const DAY_FACTORS = new Set(["maxTrips", "costPerDistance", "speedFactor"]);

export class Problem {
  /** The longitude on which the projection is centred, so that the date line does not tear a region apart. */
  #home;
  /** The middle of the sites as projected. */
  #centre;

  /** @param {Instance} instance which may lack its depots and fleet while it is being read */
  constructor(instance) {
    const { depots = [], customers = [], vehicleTypes = [] } = instance;
    const sites = [...depots, ...customers];
    this.instance = instance;
    this.types = new Map(vehicleTypes.map((type) => [type.id ?? "", type]));
    /** The names of the orders' further loads. */
    this.measures = [...new Set(customers.flatMap((site) => Object.keys(site.loads ?? {})))].sort();
    this.hasMap = sites.length > 0 && sites.every((site) => site.point || site.latLng);
    this.isGeographic = this.hasMap && sites.every((site) => site.latLng);
    this.hasWindows = sites.some((site) => windowsOf(site).length > 0);
    this.isDay = [{ now: instance.now, lockedRoutes: instance.lockedRoutes }, ...sites, ...vehicleTypes].some((part) =>
      Object.entries(part).some(([field, value]) => (DAY_FIELDS.has(field) && value !== undefined) || (DAY_FACTORS.has(field) && value !== 1)));

    this.#home = sites[0]?.latLng?.longitude ?? 0;
    const points = sites.map((site) => this.#project(site));
    const { low, high } = bounds(points);
    this.#centre = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2 };
    /** The longer side of the sites as projected. */
    this.span = Math.max(high.x - low.x, high.y - low.y) || LEAST_SPAN;
    this.extent = { x: (high.x - low.x) / this.span, y: (high.y - low.y) / this.span };

    const largest = sites.reduce((most, site) => Math.max(most, site.demand ?? 0), Number.MIN_VALUE);
    const places = sites.map((site, i) => ({ ...this.#fit(points[i]), site, weight: 0.4 + 0.6 * Math.sqrt((site.demand ?? 0) / largest) }));
    /** @param {Place[]} places */
    const byId = (places) => new Map(places.map((place) => [place.site.id, place]));
    this.depots = byId(places.slice(0, depots.length));
    this.customers = byId(places.slice(depots.length));
    fanOut(places);
  }

  /** The whole Earth on the map: its top left corner, and its side. */
  get earth() {
    return { ...this.#fit({ x: -Math.PI - this.#home * RADIAN, y: -Math.PI }), side: (2 * Math.PI) / this.span };
  }

  /** @param {Location} location */
  pointAt(location) {
    return this.#fit(this.#project(location));
  }

  /**
   * @param {Point} point of the map
   * @returns {Location}
   */
  locationAt(point) {
    const [x, y] = [point.x * this.span + this.#centre.x, -(point.y * this.span + this.#centre.y)];
    if (!this.isGeographic) return { point: { x, y } };
    return { latLng: { latitude: Math.atan(Math.sinh(y)) / RADIAN, longitude: aroundZero(x / RADIAN + this.#home) } };
  }

  /** @param {Point} projected */
  #fit({ x, y }) {
    return { x: (x - this.#centre.x) / this.span, y: (y - this.#centre.y) / this.span };
  }

  /** @param {Location} location on Earth, which is mapped by Mercator, or in the plane */
  #project({ point, latLng }) {
    if (!latLng) return { x: point?.x ?? 0, y: -(point?.y ?? 0) };
    const { latitude = 0, longitude = 0 } = latLng;
    const north = Math.max(-FURTHEST_NORTH, Math.min(FURTHEST_NORTH, latitude));
    return { x: aroundZero(longitude - this.#home) * RADIAN, y: -Math.asinh(Math.tan(north * RADIAN)) };
  }

  /** @param {number} [time] */
  time(time = 0) {
    return this.instance.clockTimes ? clock(time) : number(time);
  }

  hours(start = 0, end = 0) {
    return `${this.time(start)}–${this.time(end)}`;
  }

  /** @param {Site} site */
  windows(site) {
    const spans = windowsOf(site).map(({ start, end }) => (end === Infinity ? `from ${this.time(start)}` : this.hours(start, end)));
    return spans.join(", ") || "any time";
  }
}

/** @param {Site} site */
export const labelOf = (site) => site.name || site.id;

/**
 * @param {Site} site
 * @returns {{start: number, end: number}[]}
 */
export const windowsOf = ({ window, windows = [] }) =>
  (window ? [window] : windows).map((/** @type {Window} */ { start = 0, end = Infinity }) => ({ start, end: Number(end) }));

/**
 * Sets the orders of a site around its first, as a sunflower's seeds, so that none hides another.
 * @param {Place[]} places
 */
function fanOut(places) {
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  const pitch = Math.min(15, 100 / Math.sqrt(places.length)); // Marks shrink as the map fills.
  for (const orders of Map.groupBy(places.filter(({ site }) => site.site), ({ site }) => site.site).values()) {
    orders.forEach((place, i) => {
      const distance = pitch * Math.sqrt(i);
      place.aside = { x: distance * Math.cos(i * goldenAngle), y: distance * Math.sin(i * goldenAngle) };
    });
  }
}

/** @param {number} degrees to bring between -180 and 180 */
const aroundZero = (degrees) => degrees - 360 * Math.round(degrees / 360);

/** @param {Point[]} points */
function bounds([first = { x: 0, y: 0 }, ...others]) {
  const [low, high] = [{ ...first }, { ...first }];
  for (const { x, y } of others) {
    [low.x, low.y] = [Math.min(low.x, x), Math.min(low.y, y)];
    [high.x, high.y] = [Math.max(high.x, x), Math.max(high.y, y)];
  }
  return { low, high };
}

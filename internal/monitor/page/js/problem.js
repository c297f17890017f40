// An instance, indexed and laid out for drawing.

import { clock, number } from "./words.js";

/** @import { Instance, Site } from "./types.js" */

/** @typedef {{x: number, y: number}} Point */

/**
 * A depot or a customer. On the map, y grows downwards and the longer side is 1
 * long, centred on 0. The weight is the mark's size against the largest order's.
 * @typedef {Point & {site: Site, weight: number}} Place
 */

export class Problem {
  /** @param {Instance} instance */
  constructor(instance) {
    const sites = [...instance.depots, ...(instance.customers ?? [])];
    const largest = sites.reduce((most, site) => Math.max(most, site.demand ?? 0), Number.MIN_VALUE);
    const places = sites.map((site) => ({
      ...project(site, sites[0]),
      site,
      weight: 0.4 + 0.6 * Math.sqrt((site.demand ?? 0) / largest),
    }));
    /** @param {Place[]} places */
    const byId = (places) => new Map(places.map((place) => [place.site.id, place]));

    this.instance = instance;
    this.extent = normalize(places);
    this.depots = byId(places.slice(0, instance.depots.length));
    this.customers = byId(places.slice(instance.depots.length));
    this.types = new Map(instance.vehicleTypes.map((type) => [type.id ?? "", type]));
    this.hasMap = sites.every((site) => site.point || site.latLng);
    this.isGeographic = sites.every((site) => site.latLng);
    this.hasWindows = sites.some((site) => site.window);
  }

  /** @param {number} [time] */
  time(time = 0) {
    return this.instance.clockTimes ? clock(time) : number(time);
  }

  /** @param {Site} site */
  window({ window }) {
    if (!window) return "any time";
    return window.end === undefined ? `from ${this.time(window.start)}` : `${this.time(window.start)}–${this.time(window.end)}`;
  }
}

/**
 * Maps the Earth by Mercator, centred on home so that the date line does not tear a region apart.
 * @param {Site} site
 * @param {Site} home
 * @returns {Point}
 */
function project({ point, latLng }, home) {
  if (!latLng) return { x: point?.x ?? 0, y: -(point?.y ?? 0) };
  const east = (((latLng.longitude ?? 0) - (home.latLng?.longitude ?? 0) + 540) % 360) - 180;
  const north = Math.max(-85, Math.min(85, latLng.latitude ?? 0));
  const radian = Math.PI / 180;
  return { x: east * radian, y: -Math.asinh(Math.tan(north * radian)) };
}

/**
 * Centres and scales the points, and returns the width and height that they then span.
 * @param {Point[]} points
 * @returns {Point}
 */
function normalize(points) {
  const [low, high] = [{ ...points[0] }, { ...points[0] }];
  for (const { x, y } of points) {
    [low.x, low.y] = [Math.min(low.x, x), Math.min(low.y, y)];
    [high.x, high.y] = [Math.max(high.x, x), Math.max(high.y, y)];
  }
  const span = Math.max(high.x - low.x, high.y - low.y) || 1;
  for (const point of points) {
    point.x = (point.x - (low.x + high.x) / 2) / span;
    point.y = (point.y - (low.y + high.y) / 2) / span;
  }
  return { x: (high.x - low.x) / span, y: (high.y - low.y) / span };
}

// Paints routes, customers and their names on a canvas.

import { labelOf } from "./problem.js";

/** @import { Camera } from "./camera.js" */
/** @import { Plan } from "./plan.js" */
/** @import { Place, Point } from "./problem.js" */
/** @import { Trip } from "./trip.js" */

const TURN = 2 * Math.PI;
/** Names are written once no more customers than this are in sight. */
const MOST_NAMES = 60;
/** The dashes of a locked trip. */
const DASHES = [5, 4];

export class Painter {
  /**
   * @param {HTMLCanvasElement} canvas which is sized to the view, at the screen's own resolution
   * @param {Camera} camera
   * @param {Plan} plan
   */
  constructor(canvas, camera, plan) {
    const [width, height] = [camera.width, camera.height].map((length) => Math.ceil(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.setTransform(width / camera.width, 0, 0, height / camera.height, 0, 0);
    const theme = getComputedStyle(document.body);
    this.pen = pen;
    this.camera = camera;
    this.plan = plan;
    this.project = camera.projection();
    this.paper = theme.getPropertyValue("--card");
    this.ink = theme.getPropertyValue("--ink");
    this.faint = theme.getPropertyValue("--faint");
    this.visible = [...plan.problem.customers.values()].filter((place) => camera.sees(this.project(place)));
    const room = Math.min(camera.scale, Math.sqrt(camera.width * camera.height));
    /** The radius of the largest order, which shrinks as the view fills. */
    this.radius = Math.max(1.6, Math.min(12, room / 8 / Math.sqrt(this.visible.length)));
    pen.font = `11px ${theme.fontFamily}`;
    pen.lineJoin = "round";
  }

  /**
   * Paints the whole plan on a clear ground, a little at each step.
   * @returns {Generator<number, void>} the number of marks that the step made
   */
  *everything() {
    const { trips } = this.plan;
    const width = Math.max(0.8, this.radius / 5.5);
    this.pen.clearRect(0, 0, this.camera.width, this.camera.height);
    for (const trip of trips) {
      this.#legs(trip, width, Math.max(0.07, Math.min(0.6, 1.2 / Math.sqrt(trips.length))));
      yield (trip.out.length + trip.back.length) / 2 + 2;
    }
    for (const trip of trips) {
      this.#line(trip, width, trip.between);
      yield trip.between.length / 2;
    }
    // Shared orders go on top.
    for (const shared of [false, true]) {
      for (const place of this.visible) {
        if ((this.plan.stopsAt(place).length > 1) !== shared) continue;
        this.#customer(place);
        yield shared ? 4 : 1;
      }
    }
    this.#depotsAndNames(this.visible);
  }

  /** @param {Trip[]} trips to set off from all that is painted */
  highlight(trips) {
    const visible = trips.flatMap((trip) => trip.stops.map((stop) => stop.place)).filter((place) => this.camera.sees(this.project(place)));
    this.veil(0.82);
    for (const trip of trips) {
      this.#legs(trip, 2.5, 0.6);
      this.#line(trip, 2.5, trip.between);
    }
    for (const place of visible) this.#customer(place);
    this.#depotsAndNames([...new Set(visible)]);
  }

  /** @param {number} opacity with which to cover all that is painted */
  veil(opacity) {
    const { pen, camera } = this;
    [pen.globalAlpha, pen.fillStyle] = [opacity, this.paper];
    pen.fillRect(0, 0, camera.width, camera.height);
    pen.globalAlpha = 1;
  }

  /**
   * The legs to and from the depot are faint, for they would hide the rest.
   * @param {Trip} trip
   * @param {number} width
   * @param {number} opacity
   */
  #legs(trip, width, opacity) {
    this.pen.globalAlpha = opacity;
    this.#line(trip, width, trip.out);
    // From the depot too, so that the dashes of a trip with one stop fall on each other.
    this.#line(trip, width, trip.back.toReversed());
    this.pen.globalAlpha = 1;
  }

  /**
   * @param {Trip} trip
   * @param {number} width
   * @param {Point[]} points
   */
  #line({ vehicle, route }, width, points) {
    const { pen } = this;
    pen.beginPath();
    for (const { x, y } of points.map(this.project)) pen.lineTo(x, y);
    [pen.strokeStyle, pen.lineWidth] = [vehicle.color, width];
    if (route.locked) pen.setLineDash(DASHES);
    pen.stroke();
    if (route.locked) pen.setLineDash([]);
  }

  /** @param {Place[]} customers */
  #depotsAndNames(customers) {
    for (const { x, y } of [...this.plan.problem.depots.values()].map(this.project)) {
      this.pen.beginPath();
      this.pen.roundRect(x - 7, y - 7, 14, 14, 3);
      this.#finish(this.ink, this.paper, 2);
    }
    if (customers.length <= MOST_NAMES) this.#names(customers);
  }

  /**
   * A disc with a slice for each vehicle's share. What no vehicle brings stays hollow.
   * @param {Place} place
   */
  #customer(place) {
    const { pen } = this;
    const [at, size, stops] = [this.project(place), this.radius * place.weight, this.plan.stopsAt(place)];
    const demand = place.site.demand ?? 0;
    if (stops[0]?.visit.quantity === demand) return this.#disc(at, size, stops[0].vehicle.color);
    const radius = stops.length > 1 ? Math.max(size, Math.min(5, 2.5 * size)) : size; // Slices need more room than a dot.
    this.#disc(at, radius * 1.2, this.paper, stops.length > 0 ? this.ink : this.faint, radius / 8);
    let angle = -TURN / 4;
    for (const { visit, vehicle } of stops) {
      pen.beginPath();
      pen.moveTo(at.x, at.y);
      pen.arc(at.x, at.y, radius, angle, (angle += (TURN * visit.quantity) / demand));
      pen.closePath();
      this.#finish(vehicle.color, radius > 3 && stops.length < 20 ? this.paper : "", radius / 10);
    }
  }

  /** @param {Place} place */
  ring(place) {
    this.#disc(this.project(place), Math.max(this.radius * place.weight * 1.2, 5) + 4, "transparent", this.ink, 2);
  }

  /**
   * @param {Point} at
   * @param {number} radius
   * @param {string} fill
   */
  #disc({ x, y }, radius, fill, stroke = "", width = 0) {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, TURN);
    this.#finish(fill, stroke, width);
  }

  /**
   * @param {string} fill
   * @param {string} stroke or "" for none
   * @param {number} width
   */
  #finish(fill, stroke, width) {
    const { pen } = this;
    pen.fillStyle = fill;
    pen.fill();
    if (!stroke) return;
    [pen.strokeStyle, pen.lineWidth] = [stroke, width];
    pen.stroke();
  }

  /**
   * Writes each name on the first free side of its disc, if there is one.
   * @param {Place[]} customers
   */
  #names(customers) {
    const { pen, camera } = this;
    // Boxes are given by their centre and half their width and height.
    const taken = [...customers, ...this.plan.problem.depots.values()].map((place) => {
      const half = Math.max(8, this.radius * place.weight * 1.2);
      return { ...this.project(place), w: half, h: half };
    });
    Object.assign(pen, { textAlign: "center", textBaseline: "middle", fillStyle: this.ink, strokeStyle: this.paper, lineWidth: 3 });
    const named = new Set();
    customers.forEach(({ site }, i) => {
      if (site.site && named.has(site.site)) return;
      named.add(site.site);
      const label = labelOf(site);
      const name = label.length > 24 ? `${label.slice(0, 23).toWellFormed()}…` : label;
      const [disc, w, h] = [taken[i], pen.measureText(name).width / 2 + 2, 7];
      const free = [[0, -1], [0, 1], [1, 0], [-1, 0]]
        .map(([across, down]) => ({ x: disc.x + across * (disc.w + w + 1), y: disc.y + down * (disc.h + h + 1), w, h }))
        .map((box) => ({ ...box, x: Math.max(w + 6, Math.min(camera.width - w - 6, box.x)) }))
        .find(({ x, y }) => taken.every((box) => Math.abs(box.x - x) >= box.w + w || Math.abs(box.y - y) >= box.h + h));
      if (!free) return;
      taken.push(free);
      pen.strokeText(name, free.x, free.y);
      pen.fillText(name, free.x, free.y);
    });
  }
}

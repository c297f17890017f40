// Paints routes, customers and their names on a canvas.

/** @import { Camera } from "./camera.js" */
/** @import { Plan, Vehicle } from "./plan.js" */
/** @import { Place, Point } from "./problem.js" */

const TURN = 2 * Math.PI;
/** Names are written once no more customers than this are in sight. */
const MOST_NAMES = 60;

export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen measuring in CSS pixels
   * @param {Camera} camera
   * @param {Plan} plan
   */
  constructor(pen, camera, plan) {
    const theme = getComputedStyle(document.body);
    this.pen = pen;
    this.camera = camera;
    this.plan = plan;
    this.project = camera.projection();
    this.paper = theme.getPropertyValue("--card");
    this.ink = theme.getPropertyValue("--ink");
    this.faint = theme.getPropertyValue("--faint");
    /** The radius of the largest order, which shrinks as the view fills. */
    this.radius = Math.max(1.6, Math.min(12, camera.scale / 8 / Math.sqrt(plan.problem.customers.size)));
    pen.font = `11px ${theme.fontFamily}`;
    pen.lineJoin = "round";
  }

  everything() {
    this.veil(1);
    this.routes(this.plan.vehicles);
    this.places([...this.plan.problem.customers.values()]);
  }

  /** @param {number} opacity with which to cover all that is painted */
  veil(opacity) {
    const { pen, camera } = this;
    [pen.globalAlpha, pen.fillStyle] = [opacity, this.paper];
    pen.fillRect(0, 0, camera.width, camera.height);
    pen.globalAlpha = 1;
  }

  /**
   * Keeps the legs to and from the depot faint, for they would hide the rest.
   * @param {Vehicle[]} vehicles
   */
  routes(vehicles) {
    const { pen } = this;
    pen.lineWidth = vehicles.length === 1 ? 2.5 : Math.max(0.8, this.radius / 5.5);
    pen.globalAlpha = Math.max(0.07, Math.min(0.6, 1.2 / Math.sqrt(vehicles.length)));
    for (const { color, depot, stops, type } of vehicles) {
      this.#line(color, [stops[0].place, depot]);
      if (!type.openRoute) this.#line(color, [stops[stops.length - 1].place, depot]);
    }
    pen.globalAlpha = 1;
    for (const { color, stops } of vehicles) this.#line(color, stops.map((stop) => stop.place));
  }

  /**
   * @param {string} color
   * @param {Place[]} places
   */
  #line(color, places) {
    const { pen } = this;
    pen.beginPath();
    for (const { x, y } of places.map(this.project)) pen.lineTo(x, y);
    pen.strokeStyle = color;
    pen.stroke();
  }

  /**
   * Paints these customers, and every depot.
   * @param {Place[]} customers
   */
  places(customers) {
    const { pen } = this;
    const visible = customers.filter((place) => this.inSight(place));
    for (const place of visible) this.#customer(place);
    for (const { x, y } of [...this.plan.problem.depots.values()].map(this.project)) {
      pen.beginPath();
      pen.roundRect(x - 7, y - 7, 14, 14, 3);
      this.#finish(this.ink, this.paper, 2);
    }
    if (visible.length <= MOST_NAMES) this.#names(visible);
  }

  /** @param {Place} place */
  inSight(place) {
    const { x, y } = this.project(place);
    return x > 0 && y > 0 && x < this.camera.width && y < this.camera.height;
  }

  /**
   * A disc with a slice for each vehicle's share. What no vehicle brings stays hollow.
   * @param {Place} place
   */
  #customer(place) {
    const { pen } = this;
    const [at, radius, stops] = [this.project(place), this.radius * place.weight, this.plan.stopsAt(place)];
    const demand = place.site.demand ?? 0;
    if (stops[0]?.visit.quantity === demand) return this.#disc(at, radius, stops[0].vehicle.color);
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
    customers.forEach(({ site: { id } }, i) => {
      const name = id.length > 24 ? `${id.slice(0, 23).toWellFormed()}…` : id;
      const [disc, w, h] = [taken[i], pen.measureText(name).width / 2 + 2, 7];
      const free = [[0, -1], [0, 1], [1, 0], [-1, 0]]
        .map(([across, down]) => ({ x: disc.x + across * (disc.w + w + 1), y: disc.y + down * (disc.h + h + 1), w, h }))
        .map((box) => ({ ...box, x: Math.max(w, Math.min(camera.width - w, box.x)) }))
        .find(({ x, y }) => taken.every((box) => Math.abs(box.x - x) >= box.w + w || Math.abs(box.y - y) >= box.h + h));
      if (!free) return;
      taken.push(free);
      pen.strokeText(name, free.x, free.y);
      pen.fillText(name, free.x, free.y);
    });
  }
}

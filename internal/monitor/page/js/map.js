// The map: what it shows, and what the pointer and the keys do on it.

import { Camera, steer } from "./camera.js";
import { byId, oncePerFrame } from "./dom.js";
import { Painter } from "./painter.js";
import { select, selected } from "./selection.js";
import { describePlace, hideTooltip, showTooltip } from "./tooltip.js";

/** @import { Plan } from "./plan.js" */
/** @import { Place, Point } from "./problem.js" */

/** With more customers than this, a gesture moves the last picture and the map is painted when it rests. */
const QUICK_TO_PAINT = 1000;
const REST_MS = 150;

/** @type {HTMLCanvasElement} */
const canvas = byId("map");
const camera = new Camera();
/** The whole plan as last painted, and the camera then. Hovering only paints over it. */
const picture = { canvas: document.createElement("canvas"), camera: new Camera(), stale: true };

/** @type {Plan | undefined} */
let plan;
/** @type {Place | undefined} the place that is ringed and described */
let pointed;
/** The timer that runs while a gesture holds up painting, or 0. */
let gesture = 0;

/** @param {Plan} next */
export function showMap(next) {
  if (next.problem !== plan?.problem) {
    camera.extent = next.problem.extent;
    camera.fit();
    point();
  }
  picture.stale ||= next !== plan;
  plan = next;
  byId("map-card").hidden = !plan.problem.hasMap;
  redraw();
}

/**
 * Points at a place, and brings it into sight.
 * @param {Place} [place]
 */
export function reveal(place) {
  if (!plan?.problem.hasMap) return;
  if (place && !new Painter(penFor(canvas), camera, plan).inSight(place)) {
    [camera.x, camera.y] = [place.x, place.y];
    repaint();
  }
  point(place);
}

/** @param {Place} [place] */
function point(place) {
  if (place === pointed) return;
  pointed = place;
  if (!place) hideTooltip();
  redraw();
}

const redraw = oncePerFrame(() => {
  if (!plan || camera.width === 0) return;
  if (picture.stale && !gesture) {
    new Painter(penFor(picture.canvas), camera, plan).everything();
    Object.assign(picture.camera, camera);
    picture.stale = false;
  }
  const painter = new Painter(penFor(canvas), camera, plan);
  const [centre, growth] = [painter.project(picture.camera), camera.scale / picture.camera.scale];
  const [width, height] = [picture.camera.width * growth, picture.camera.height * growth];
  painter.veil(1);
  painter.pen.drawImage(picture.canvas, centre.x - width / 2, centre.y - height / 2, width, height);

  const vehicle = selected(plan);
  if (vehicle) {
    painter.veil(0.82);
    painter.routes([vehicle]);
    painter.places(vehicle.stops.map((stop) => stop.place));
  }
  if (pointed) {
    const [{ x, y }, { left, top }] = [painter.project(pointed), canvas.getBoundingClientRect()];
    painter.ring(pointed);
    if (top + y > 0) showTooltip({ x: left + x, y: top + y }, describePlace(plan, pointed));
  }
});

/**
 * Sizes a canvas to the view at the screen's own resolution.
 * @param {HTMLCanvasElement} target
 */
function penFor(target) {
  const [width, height] = [camera.width, camera.height].map((length) => Math.ceil(length * devicePixelRatio));
  if (target.width !== width || target.height !== height) [target.width, target.height] = [width, height];
  const pen = /** @type {CanvasRenderingContext2D} */ (target.getContext("2d"));
  pen.setTransform(width / camera.width, 0, 0, height / camera.height, 0, 0);
  return pen;
}

function repaint() {
  picture.stale = true;
  redraw();
}

function moved() {
  point();
  if (plan && plan.problem.customers.size > QUICK_TO_PAINT) {
    clearTimeout(gesture);
    gesture = setTimeout(() => {
      gesture = 0;
      redraw();
    }, REST_MS);
  }
  repaint();
}

/**
 * Returns the place nearest to a pixel, if one is within a finger's reach.
 * @param {Point} at
 */
function placeAt(at) {
  if (!plan) return undefined;
  const project = camera.projection();
  let [nearest, reach] = [/** @type {Place | undefined} */ (undefined), 16 ** 2];
  for (const places of [plan.problem.depots, plan.problem.customers]) {
    for (const place of places.values()) {
      const { x, y } = project(place);
      const distance = (x - at.x) ** 2 + (y - at.y) ** 2;
      if (distance < reach) [nearest, reach] = [place, distance];
    }
  }
  return nearest;
}

/**
 * Selects each of a place's vehicles in turn, and then none.
 * @param {Place} [place]
 */
function selectAt(place) {
  if (!plan) return;
  const vehicles = [...new Set(place ? plan.stopsAt(place).map((stop) => stop.vehicle) : [])];
  const current = selected(plan);
  point(place);
  select(vehicles[current ? vehicles.indexOf(current) + 1 : 0]);
}

/** @param {1 | -1} direction through the selected route's stops, or else all customers */
function step(direction) {
  if (!plan) return;
  const places = [...new Set(selected(plan)?.stops.map((stop) => stop.place) ?? plan.problem.customers.values())];
  const at = pointed ? places.indexOf(pointed) : -1;
  reveal(places.at(at < 0 ? Math.min(0, direction) : (at + direction) % places.length));
}

/** @param {() => void} change to the camera */
const moving = (change) => () => {
  change();
  moved();
};

/** @type {Record<string, () => void>} */
const keys = {
  arrowleft: moving(() => camera.pan(60, 0)),
  arrowright: moving(() => camera.pan(-60, 0)),
  arrowup: moving(() => camera.pan(0, 60)),
  arrowdown: moving(() => camera.pan(0, -60)),
  "+": moving(() => camera.zoomBy(1.5)),
  "=": moving(() => camera.zoomBy(1.5)),
  "-": moving(() => camera.zoomBy(1 / 1.5)),
  0: moving(() => camera.fit()),
  n: () => step(1),
  p: () => step(-1),
  enter: () => selectAt(pointed),
  escape: () => selectAt(),
};

canvas.addEventListener("keydown", (event) => {
  const action = keys[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
byId("zoom-in").addEventListener("click", keys["+"]);
byId("zoom-out").addEventListener("click", keys["-"]);
byId("zoom-fit").addEventListener("click", keys[0]);
byId("find").addEventListener("input", () => {
  const text = byId("find").value.trim();
  const customers = plan?.problem.customers ?? new Map();
  const lower = text.toLowerCase();
  const match = text ? (customers.get(text) ?? [...customers.values()].find(({ site }) => site.id.toLowerCase().includes(lower))) : undefined;
  byId("find").ariaInvalid = String(Boolean(text) && !match);
  reveal(match);
});

steer(canvas, camera, {
  moved,
  tap: (at) => selectAt(placeAt(at)),
  hover(at) {
    point(at && placeAt(at));
    canvas.classList.toggle("pointing", Boolean(pointed));
  },
});
new ResizeObserver(() => {
  [camera.width, camera.height] = [canvas.clientWidth, canvas.clientHeight];
  repaint();
}).observe(canvas);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);

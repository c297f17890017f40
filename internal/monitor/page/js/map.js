// The map: what it shows, and what the pointer and the keys do on it.

import { Camera, steer } from "./camera.js";
import { byId, oncePerFrame } from "./dom.js";
import { Painter } from "./painter.js";
import { Picture } from "./picture.js";
import { select, selected, tripsInFocus } from "./selection.js";
import { onTiles } from "./tiles.js";
import { describePlace, hideTooltip, showTooltip } from "./tooltip.js";

/** @import { Plan } from "./plan.js" */
/** @import { Place, Point } from "./problem.js" */

/** @type {HTMLCanvasElement} */
const canvas = byId("map");
const camera = new Camera();
let picture = new Picture();

/** @type {Plan | undefined} */
let plan;
/** @type {Place | undefined} the place that is ringed and described */
let pointed;

/** @param {Plan} next */
export function showMap(next) {
  if (next.problem !== plan?.problem) {
    camera.extent = next.problem.extent;
    camera.fit();
    picture = new Picture();
    point();
  }
  if (next !== plan) picture.outdate();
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
  if (place && !camera.sees(camera.projection()(place))) {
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
  const painter = new Painter(canvas, camera, plan);
  if (picture.drawOn(painter)) redraw();
  if (selected(plan)) painter.highlight(tripsInFocus(plan));
  if (pointed) {
    const [{ x, y }, { left, top }] = [painter.project(pointed), canvas.getBoundingClientRect()];
    painter.ring(pointed);
    if (top + y > 0) showTooltip({ x: left + x, y: top + y }, describePlace(plan, pointed));
  }
});

function repaint() {
  picture.outdate();
  redraw();
}

function moved() {
  point();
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

/** @param {1 | -1} direction through the selected stops, or else all customers */
function step(direction) {
  if (!plan) return;
  const stops = tripsInFocus(plan).flatMap((trip) => trip.stops);
  const places = [...new Set(stops.length > 0 ? stops.map((stop) => stop.place) : plan.problem.customers.values())];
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
/** @param {string} text to compare without its case and accents */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

byId("find").addEventListener("input", () => {
  const text = byId("find").value.trim();
  const customers = plan?.problem.customers ?? new Map();
  const wanted = plain(text);
  const match = text ? (customers.get(text) ?? [...customers.values()].find(({ site }) => plain(`${site.id} ${site.name ?? ""}`).includes(wanted))) : undefined;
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
camera.follow(canvas, repaint);
onTiles(redraw);

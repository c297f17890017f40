// The map of the orders that were read, on which the depot can be picked.

import { Camera, steer } from "./camera.js";
import { byId, oncePerFrame, setText } from "./dom.js";
import { Painter } from "./painter.js";
import { Picture } from "./picture.js";
import { Plan } from "./plan.js";
import { Problem } from "./problem.js";
import { onTiles } from "./tiles.js";

/** @import { Point } from "./problem.js" */
/** @import { Preview, Site } from "./types.js" */

/** A depot may lie well outside its orders, so this map goes further out than a plan's. */
const camera = Object.assign(new Camera(), { leastZoom: 0.1, reach: 5 });
const ZOOM_STEP = 1.5;
/** Degrees to five decimals are about a metre. */
const DECIMALS = 5;

/** @type {HTMLCanvasElement} */
const canvas = byId("picker");
let picture = new Picture();
/** @type {Plan | undefined} */
let plan;
let shownFile = "";
let isPicking = false;

/** @param {Site[]} [sites] */
const located = (sites = []) => sites.filter((site) => site.point || site.latLng);

/** @param {Preview | undefined} preview */
export function showPicker(preview) {
  const before = plan?.problem;
  const problem = new Problem({ depots: located(preview?.instance.depots), customers: located(preview?.instance.customers) });
  byId("picker-card").hidden = !problem.hasMap;
  const isSameMap = before?.hasMap && preview?.main === shownFile && before.isGeographic === problem.isGeographic;
  if (isSameMap && camera.zoom !== 1) holdView(before, problem);
  else Object.assign(camera, { extent: problem.extent }).fit();
  [plan, picture, shownFile] = [new Plan(problem), new Picture(), preview?.main ?? ""];

  const canPick = Boolean(preview?.tables.some(({ kind, columns }) => kind === "orders" && columns));
  byId("pick").hidden = !canPick || problem.depots.size === 0;
  setPicking(canPick && problem.depots.size === 0);
  redraw();
}

/**
 * Keeps in sight what the user has zoomed to, though a new depot changes the map's bounds.
 * @param {Problem} before
 * @param {Problem} now
 */
function holdView(before, now) {
  const pixelsPerUnit = camera.scale / before.span;
  Object.assign(camera, now.pointAt(before.locationAt(camera)), { extent: now.extent });
  camera.zoom *= (pixelsPerUnit * now.span) / camera.scale;
}

/** @param {boolean} on */
function setPicking(on) {
  isPicking = on;
  canvas.classList.toggle("picking", on);
  byId("pick").ariaPressed = String(on);
  setText(byId("picker-hint"), on ? "Click where the depot is." : "");
}

/** @param {Point} pixel */
function pick(pixel) {
  if (!isPicking || !plan) return;
  const { point, latLng } = plan.problem.locationAt(camera.pointAt(pixel));
  const numbers = latLng ? [latLng.latitude, latLng.longitude] : [point?.x, point?.y];
  byId("reading").elements["depot-at"].value = numbers.map((value = 0) => Number(value.toFixed(DECIMALS))).join(", ");
  byId("reading").dispatchEvent(new Event("input"));
}

const redraw = oncePerFrame(() => {
  if (plan && camera.width > 0 && picture.drawOn(new Painter(canvas, camera, plan))) redraw();
});

function repaint() {
  picture.outdate();
  redraw();
}

steer(canvas, camera, { moved: repaint, tap: pick, hover() {} });
byId("pick").addEventListener("click", () => setPicking(!isPicking));
for (const [id, factor] of Object.entries({ "picker-in": ZOOM_STEP, "picker-out": 1 / ZOOM_STEP })) {
  byId(id).addEventListener("click", () => {
    camera.zoomBy(factor);
    repaint();
  });
}
camera.follow(canvas, repaint);
onTiles(redraw);

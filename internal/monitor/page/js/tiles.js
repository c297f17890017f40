// Streets under a map, from the tile server that the operator has named, if any.

/** @import { Painter } from "./painter.js" */

const TILE_PIXELS = 256;
const DEEPEST_LEVEL = 19;
const MOST_KEPT = 400;
/** How far the streets are faded, so that the routes stand out. */
const FADE = 0.45;

let template = "";
/** @type {Map<string, HTMLImageElement>} by level, column and row, oldest first */
const images = new Map();
/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener called when there are more streets to draw */
export const onTiles = (listener) => void listeners.push(listener);

const announce = () => listeners.forEach((listener) => listener());

/** @param {{url: string, attribution: string}} server */
export function useTiles({ url, attribution }) {
  template = url;
  for (const credit of document.querySelectorAll(".attribution")) credit.textContent = attribution;
  announce();
}

/**
 * @param {Painter} painter
 * @returns {boolean} whether this map has streets
 */
export function drawTiles(painter) {
  const { camera, pen, plan } = painter;
  if (!template || !plan.problem.isGeographic) return false;
  const { earth } = plan.problem;
  const [corner, earthPixels] = [painter.project(earth), earth.side * camera.scale];
  const level = Math.max(0, Math.min(DEEPEST_LEVEL, Math.round(Math.log2(earthPixels / TILE_PIXELS))));
  const across = 2 ** level;
  const size = earthPixels / across;
  for (let row = Math.max(0, Math.floor(-corner.y / size)); row < across && corner.y + row * size < camera.height; row++) {
    for (let column = Math.floor(-corner.x / size); corner.x + column * size < camera.width; column++) {
      // Whole pixels leave no seams.
      const [left, top] = [Math.floor(corner.x + column * size), Math.floor(corner.y + row * size)];
      const part = bestPart(level, ((column % across) + across) % across, row);
      if (part) pen.drawImage(part.image, part.x, part.y, part.side, part.side, left, top, Math.ceil(size), Math.ceil(size));
    }
  }
  painter.veil(FADE);
  return true;
}

/**
 * Asks for a tile, and returns it or the part of a coarser one that stands in for it.
 * @param {number} level
 * @param {number} column
 * @param {number} row
 */
function bestPart(level, column, row) {
  request(level, column, row);
  for (let up = 0; up <= level; up++) {
    const image = images.get([level - up, column >> up, row >> up].join());
    if (!image?.complete || image.naturalWidth === 0) continue;
    const side = image.naturalWidth / 2 ** up;
    return { image, side, x: (column % 2 ** up) * side, y: (row % 2 ** up) * side };
  }
  return undefined;
}

/**
 * @param {number} level
 * @param {number} column
 * @param {number} row
 */
function request(level, column, row) {
  const key = [level, column, row].join();
  let image = images.get(key);
  if (!image) {
    image = Object.assign(new Image(), { onload: announce, referrerPolicy: "origin" });
    image.src = template.replaceAll("{z}", String(level)).replaceAll("{x}", String(column)).replaceAll("{y}", String(row));
  }
  images.delete(key);
  images.set(key, image);
  if (images.size > MOST_KEPT) images.delete(images.keys().next().value ?? "");
}

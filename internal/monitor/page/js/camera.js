// Which part of the map is in sight, and the pointer gestures that change it.

/** @import { Point } from "./problem.js" */

/** Pixels kept free around the whole map, for marks and names at its edge. */
const MARGIN = 44;
const MOST_ZOOM = 2000;

export class Camera {
  /** The size of the view, in CSS pixels. */
  width = 0;
  height = 0;
  /** The size of the map. */
  extent = { x: 1, y: 1 };
  /** The point of the map in the middle of the view. */
  x = 0;
  y = 0;
  /** 1 fits the map. */
  zoom = 1;
  leastZoom = 0.8;
  /** How far the middle of the view may be from that of the map. */
  reach = 0.6;

  /** Pixels to a unit of the map. */
  get scale() {
    const fit = (/** @type {number} */ pixels, /** @type {number} */ span) => Math.max(1, pixels - 2 * MARGIN) / Math.max(span, 0.01);
    return this.zoom * Math.min(fit(this.width, this.extent.x), fit(this.height, this.extent.y));
  }

  /** @returns {(place: Point) => Point} where places are in the view as it is now */
  projection() {
    const { scale, x, y, width, height } = this;
    return (place) => ({
      x: width / 2 + (place.x - x) * scale + (place.aside?.x ?? 0),
      y: height / 2 + (place.y - y) * scale + (place.aside?.y ?? 0),
    });
  }

  /** @param {Point} pixel */
  pointAt({ x, y }) {
    return { x: this.x + (x - this.width / 2) / this.scale, y: this.y + (y - this.height / 2) / this.scale };
  }

  /**
   * Keeps the view as large as a canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} repaint called when its size or the theme has changed
   */
  follow(canvas, repaint) {
    new ResizeObserver(() => {
      [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
      repaint();
    }).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
  }

  /** @param {Point} pixel */
  sees({ x, y }) {
    return x > 0 && y > 0 && x < this.width && y < this.height;
  }

  fit() {
    [this.x, this.y, this.zoom] = [0, 0, 1];
  }

  /**
   * Drags the map by so many pixels, but not out of sight.
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.x = clamp(this.x - dx / this.scale, -this.reach, this.reach);
    this.y = clamp(this.y - dy / this.scale, -this.reach, this.reach);
  }

  /**
   * @param {number} factor
   * @param {Point} [at] the pixel that stays still
   */
  zoomBy(factor, at = { x: this.width / 2, y: this.height / 2 }) {
    const zoom = clamp(this.zoom * factor, this.leastZoom, MOST_ZOOM);
    const shift = 1 - zoom / this.zoom;
    this.zoom = zoom;
    this.pan((at.x - this.width / 2) * shift, (at.y - this.height / 2) * shift);
  }
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Lets dragging, pinching and the wheel steer a camera.
 * @param {HTMLElement} surface
 * @param {Camera} camera
 * @param {{moved: () => void, hover: (at?: Point) => void, tap: (at: Point) => void}} on
 */
export function steer(surface, camera, on) {
  /** @type {Map<number, Point>} the pointers that are down */
  const down = new Map();
  let travelled = 0;
  /** @param {MouseEvent} event */
  const position = (event) => ({ x: event.offsetX, y: event.offsetY });
  /** @type {(a: Point, b: Point) => number} */
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (down.size === 0) travelled = 0;
    down.set(event.pointerId, position(event));
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [down.get(event.pointerId), position(event)];
    if (!from) return on.hover(to);
    down.set(event.pointerId, to);
    travelled += distance(from, to);
    const other = [...down.values()].find((point) => point !== to);
    if (other) camera.zoomBy((distance(to, other) || 1) / (distance(from, other) || 1), other);
    else camera.pan(to.x - from.x, to.y - from.y);
    on.moved();
  });
  surface.addEventListener("pointerup", (event) => {
    if (down.delete(event.pointerId) && travelled < 5) on.tap(position(event));
  });
  surface.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
  surface.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && on.hover());
  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as a wheel with Ctrl, in small steps.
    camera.zoomBy(Math.exp(-clamp(pixels * (event.ctrlKey ? 5 : 1), -200, 200) / 400), position(event));
    on.moved();
  }, { passive: false });
}

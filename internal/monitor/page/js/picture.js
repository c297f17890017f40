// The picture of the whole plan. A large one is painted over several frames, out
// of sight, while the last one follows the camera, so that no frame is slow.

import { Camera } from "./camera.js";
import { Painter } from "./painter.js";
import { drawTiles } from "./tiles.js";

/** @import { Plan } from "./plan.js" */

const MARKS_PER_FRAME = 1200;

/** @typedef {{canvas: HTMLCanvasElement, camera: Camera}} Sheet a canvas, and the view that it holds */

export class Picture {
  #stale = true;
  /** @type {Sheet | undefined} */
  #shown;
  /** @type {(Sheet & {steps: Generator<number, void>}) | undefined} */
  #draft;
  #spare = document.createElement("canvas");

  /** Says that the plan, the camera or the theme has changed. */
  outdate() {
    this.#stale = true;
  }

  /**
   * Does one frame's work, and draws the newest whole picture.
   * @param {Painter} screen
   * @returns {boolean} whether there is more to do
   */
  drawOn(screen) {
    if (this.#stale && !this.#draft) this.#begin(screen.camera, screen.plan);
    if (this.#draft) this.#advance(this.#draft, screen);
    screen.veil(1);
    screen.pen.canvas.classList.toggle("streets", drawTiles(screen));
    if (this.#shown) {
      const { canvas, camera } = this.#shown;
      const [centre, growth] = [screen.project(camera), screen.camera.scale / camera.scale];
      const [width, height] = [camera.width * growth, camera.height * growth];
      screen.pen.drawImage(canvas, centre.x - width / 2, centre.y - height / 2, width, height);
    }
    return this.#stale || Boolean(this.#draft);
  }

  /**
   * @param {Camera} view
   * @param {Plan} plan
   */
  #begin(view, plan) {
    const [canvas, camera] = [this.#spare, Object.assign(new Camera(), view)];
    this.#draft = { canvas, camera, steps: new Painter(canvas, camera, plan).everything() };
    this.#stale = false;
  }

  /**
   * @param {Sheet & {steps: Generator<number, void>}} draft
   * @param {Painter} screen
   */
  #advance(draft, screen) {
    for (let marks = 0; marks < MARKS_PER_FRAME; ) {
      const { done, value } = draft.steps.next();
      if (done) {
        this.#spare = this.#shown?.canvas ?? document.createElement("canvas");
        [this.#shown, this.#draft] = [draft, undefined];
        return;
      }
      marks += value;
    }
    // A browser puts painting off until its result is used, which would be all in one frame.
    screen.pen.drawImage(draft.canvas, 0, 0, 1, 1, 0, 0, 1, 1);
  }
}

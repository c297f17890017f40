// A list box that builds only the rows in sight, so that its length costs nothing.

import { el, styled } from "./dom.js";

/** The height of .row in job.css. */
const HEIGHT = 30;

/** @template T */
export class Rows {
  /** @type {T[]} */
  #items = [];
  #picked = -1;
  /** @type {(item: T) => Node[]} */
  #cells = () => [];
  #box;
  #content = el("div");

  /**
   * @param {HTMLElement} box
   * @param {(item: T | undefined) => void} onPick called when the user picks a row, or none
   */
  constructor(box, onPick) {
    /** @param {number} index */
    const pick = (index) => {
      this.#pick(index);
      onPick(this.#items[index]);
    };
    this.#box = box;
    box.role = "listbox";
    box.tabIndex = 0;
    box.append(this.#content);
    box.addEventListener("scroll", () => this.#render());
    new ResizeObserver(() => this.#render()).observe(box);
    this.#content.addEventListener("pointerup", (event) => {
      // Not "click", which is lost if a new plan replaces the row while the button is down.
      const index = Math.floor((event.clientY - this.#content.getBoundingClientRect().top) / HEIGHT);
      if (event.button === 0) pick(index === this.#picked ? -1 : index);
    });
    box.addEventListener("keydown", (event) => {
      const [at, last] = [this.#picked, this.#items.length - 1];
      const moves = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + 10, PageUp: at - 10, Home: 0, End: last };
      const target = /** @type {Record<string, number>} */ (moves)[event.key];
      if (event.key === "Escape") pick(-1);
      if (target === undefined) return;
      event.preventDefault();
      pick(Math.max(0, Math.min(last, target)));
    });
  }

  /**
   * @param {T[]} items
   * @param {(item: T) => Node[]} cells
   * @param {T} [picked]
   */
  show(items, cells, picked) {
    [this.#items, this.#cells] = [items, cells];
    this.#box.hidden = items.length === 0;
    this.#content.style.height = `${HEIGHT * items.length}px`;
    this.#pick(picked === undefined ? -1 : items.indexOf(picked));
  }

  /** @param {number} index */
  #pick(index) {
    const box = this.#box;
    if (index >= 0 && index !== this.#picked) {
      box.scrollTop = Math.max(HEIGHT * (index + 1) - box.clientHeight, Math.min(HEIGHT * index, box.scrollTop));
    }
    this.#picked = index;
    this.#render();
  }

  #render() {
    const box = this.#box;
    const first = Math.max(0, Math.floor(box.scrollTop / HEIGHT) - 2);
    const rows = this.#items.slice(first, first + Math.ceil(box.clientHeight / HEIGHT) + 5).map((item, i) => {
      const index = first + i;
      return Object.assign(styled(el("div.row", ...this.#cells(item)), { top: `${HEIGHT * index}px` }), {
        id: `${box.id}-${index}`,
        role: "option",
        ariaSelected: String(index === this.#picked),
        ariaPosInSet: String(index + 1),
        ariaSetSize: String(this.#items.length),
      });
    });
    this.#content.replaceChildren(...rows);
    box.setAttribute("aria-activedescendant", this.#picked < 0 ? "" : `${box.id}-${this.#picked}`);
  }
}

// The chart of cost over time. Its time axis is logarithmic, since most of the gain comes early.

import { byId, el } from "./dom.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { duration, number, ticks } from "./words.js";

/** @typedef {{time: number, cost: number}} Step */

/** @type {SVGSVGElement} */
const chart = byId("history");

let shown = { steps: /** @type {Step[]} */ ([]), now: 0, limit: 0 };

/**
 * @param {Step[]} steps each better plan, in order
 * @param {number} now the search time spent, in seconds
 * @param {number} limit where the axis ends
 */
export function showHistory(steps, now, limit) {
  shown = { steps, now, limit };
  draw();
}

new ResizeObserver(draw).observe(chart);
chart.addEventListener("pointerleave", hideTooltip);

function draw() {
  const { steps, now, limit } = shown;
  const { width, height, left: offset } = chart.getBoundingClientRect();
  chart.replaceChildren();
  chart.onpointermove = null;
  if (steps.length === 0 || width === 0) return;

  const [first, best] = [steps[0], steps[steps.length - 1]];
  const margin = Math.max((first.cost - best.cost) / 10, best.cost / 500) || 1;
  const [low, high] = [Math.max(0, best.cost - margin), first.cost + margin];
  const costs = ticks(low, high, 5);
  const [left, right, top, bottom] = [22 + 6.5 * Math.max(...costs.map((cost) => number(cost).length)), width - 20, 6, height - 28];
  const end = Math.max(limit, now, best.time, 0.01);
  const start = Math.min(Math.max(first.time, 0.001), end / 10);
  /** @param {number} time */
  const x = (time) => left + ((right - left) * Math.log(Math.max(time, start) / start)) / Math.log(end / start);
  /** @param {number} cost */
  const y = (cost) => bottom - ((bottom - top) * (cost - low)) / (high - low);

  for (const cost of costs) {
    add("path", { class: "grid", d: `M${left} ${y(cost)}H${right}` });
    add("text", { x: left - 6, y: y(cost) + 4, "text-anchor": "end" }, number(cost));
  }
  const times = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 60, 180, 600, 1800, 3600];
  for (const time of times.filter((time, i) => start <= time && time <= end && (i % 2 === 0 || end / start < 200))) {
    add("text", { x: x(time), y: bottom + 16, "text-anchor": "middle" }, duration(time));
  }
  const tip = { cx: x(Math.max(now, best.time)), cy: y(best.cost) };
  const line = `M${x(first.time)} ${y(first.cost)}${steps.map(({ time, cost }) => `H${x(time)}V${y(cost)}`).join("")}H${tip.cx}`;
  add("path", { class: "area", d: `${line}V${bottom}H${x(first.time)}z` });
  add("path", { class: "line", d: line });
  add("circle", { ...tip, r: 4.5 });

  chart.onpointermove = (event) => {
    const { time, cost } = steps.findLast((step) => x(step.time) <= event.clientX - offset) ?? first;
    showTooltip(event, [el("strong", number(cost)), el("div.faint", `found after ${duration(time)}`)]);
  };
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function add(tag, attributes, text = "") {
  const shape = document.createElementNS(chart.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  shape.textContent = text;
  chart.append(shape);
}

// Saves and prints the plan on view, which the server writes out.

import { post } from "./api.js";
import { byId, el } from "./dom.js";
import { jobName } from "./words.js";

/** @import { JobState } from "./job-state.js" */

/** How long a browser may take to fetch a file that the page has made. */
const LIFETIME_MS = 60_000;

/**
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  Object.assign(el("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LIFETIME_MS);
}

/**
 * @param {JobState} state
 * @param {string} format
 */
async function written({ problem, outcome }, format) {
  return (await post(`files/plan?format=${format}`, { instance: problem.instance, result: outcome })).blob();
}

/**
 * @param {JobState} state
 * @param {string} format
 */
export async function downloadPlan(state, format) {
  const name = jobName(state.job).replace(/\.\w{2,4}$/, "");
  save(await written(state, format), `${name} plan.${format === "text" ? "txt" : format}`);
}

/**
 * Prints the drivers' sheets from a frame out of sight.
 * @param {JobState} state
 */
export async function printSheets(state) {
  const address = URL.createObjectURL(new Blob([await written(state, "html")], { type: "text/html" }));
  const frame = Object.assign(document.createElement("iframe"), { id: "printed", title: "Drivers' sheets", src: address, inert: true });
  frame.addEventListener("load", () => {
    URL.revokeObjectURL(address);
    frame.contentWindow?.print();
  });
  byId("printed")?.remove();
  document.body.append(frame);
}

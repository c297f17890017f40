// Keeps the list of jobs up to date.

import { call, pause } from "./api.js";
import { byId, el, setText } from "./dom.js";
import { count, enumWords, jobName, moment, number } from "./words.js";

/** @import { Job } from "./types.js" */

const PAGE = 50;
const LARGEST_PAGE = 1000;

let pageSize = PAGE;
let current = "";
/** @type {Map<string, HTMLElement>} */
const links = new Map();

byId("older-jobs").addEventListener("click", () => (pageSize = Math.min(4 * pageSize, LARGEST_PAGE)));

/** @param {string} id */
export const jobAddress = (id) => `#job=${encodeURIComponent(id)}`;

/** @param {string} id of the job on view, or "" */
export function markCurrent(id) {
  links.get(current)?.removeAttribute("aria-current");
  current = id;
  links.get(current)?.setAttribute("aria-current", "page");
}

/**
 * @param {HTMLElement} badge
 * @param {string} state
 */
export function showState(badge, state) {
  setText(badge, enumWords(state));
  badge.dataset.state = enumWords(state);
}

export async function pollJobs() {
  for (; ; await pause(1000)) {
    if (document.hidden) continue;
    // api.js tells of an outage, and the next round tries again.
    const page = await call("ListJobs", { pageSize }, AbortSignal.timeout(10_000)).catch(() => null);
    if (page) render(page.jobs ?? [], Boolean(page.nextPageToken));
  }
}

/**
 * Reuses each job's element, which may have the focus.
 * @param {Job[]} jobs
 * @param {boolean} more
 */
function render(jobs, more) {
  const listed = new Set(jobs.map((job) => job.id));
  for (const [id, link] of links) {
    if (listed.has(id)) continue;
    link.parentElement?.remove();
    links.delete(id);
  }
  jobs.forEach((job, i) => {
    const [, state, detail] = /** @type {HTMLElement[]} */ ([...(links.get(job.id) ?? insert(job, i)).children]);
    const cost = job.progress?.bestCost;
    showState(state, job.state);
    setText(detail, cost === undefined ? count(job.customerCount ?? 0, "customer") : `Cost ${number(cost)}`);
  });
  markCurrent(current);
  byId("no-jobs").hidden = jobs.length > 0;
  byId("older-jobs").hidden = !more || pageSize === LARGEST_PAGE;
}

/**
 * @param {Job} job
 * @param {number} position
 */
function insert(job, position) {
  const link = el("a", el("bdi.clip", jobName(job)), el("span.state"), el("small.clip"), el("small", moment(job.createTime)));
  link.setAttribute("href", jobAddress(job.id));
  links.set(job.id, link);
  byId("jobs").insertBefore(el("li", link), byId("jobs").children[position] ?? null);
  return link;
}

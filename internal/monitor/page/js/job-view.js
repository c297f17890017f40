// The view of one job: follows it, redraws its panels, and cancels or downloads it.

import { ApiError, Code, call, describe, post } from "./api.js";
import { byId, el, notify, oncePerFrame } from "./dom.js";
import { follow, hasEnded } from "./follow.js";
import { showHeadline } from "./headline.js";
import { showHistory } from "./history.js";
import { JobState } from "./job-state.js";
import { showMap } from "./map.js";
import { showShared, showSplit } from "./orders.js";
import { onSelect } from "./selection.js";
import { showTimeline } from "./timeline.js";
import { hideTooltip } from "./tooltip.js";
import { showVehicles } from "./vehicles.js";
import { jobName, seconds } from "./words.js";

let jobId = "";
let following = new AbortController();
/** @type {JobState | undefined} */
let state;
/** What the panels last showed, so that mere progress leaves them alone. */
let drawn = {};

/** @param {string} id of the job to show, or "" for none */
export function showJob(id) {
  [jobId, state, drawn] = [id, undefined, {}];
  for (const part of ["job-body", "job-actions", "job-error", "job-notes"]) byId(part).hidden = true;
  for (const part of ["job-name", "job-state", "job-detail"]) byId(part).textContent = "";
  byId("download-format").value = "json";
  byId("find").value = "";
  hideTooltip();
  watch().catch(complain);
}

/** A tab out of sight lets go of its stream, since a browser allows few to one server. */
async function watch() {
  following.abort();
  following = new AbortController();
  const { signal } = following;
  if (!jobId || document.hidden) return;
  for await (const news of follow(jobId, signal)) {
    if (signal.aborted) return;
    if (news.job && news.instance) state ??= new JobState(news.job, news.instance);
    state?.learn(news);
    redraw();
  }
}

const redraw = oncePerFrame(() => {
  if (!state) return;
  const { job, plan, problem, split, steps, elapsed } = state;
  const last = /** @type {Partial<JobState>} */ (drawn);
  drawn = { plan, problem, split };
  byId("job-body").hidden = byId("job-actions").hidden = false;
  showHeadline(state);
  if (plan !== last.plan) showPlan();
  if (problem !== last.problem || split !== last.split) showSplit(problem, split);
  showHistory(steps, elapsed, hasEnded(job) ? elapsed : seconds(job.timeLimit));
});

function showPlan() {
  if (!state) return;
  for (const show of [showMap, showVehicles, showTimeline, showShared]) show(state.plan);
}

async function download() {
  if (!state) return;
  const { job, problem, outcome } = state;
  const format = byId("download-format").value;
  const response = await post(`files/plan?format=${format}`, { instance: problem.instance, result: outcome });
  const href = URL.createObjectURL(await response.blob());
  const name = jobName(job).replace(/\.\w{2,4}$/, "");
  Object.assign(el("a"), { href, download: `${name} plan.${format === "text" ? "txt" : format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {unknown} error */
function complain(error) {
  // An outage has its own notice, which goes when it ends.
  if (!(error instanceof ApiError && error.code === Code.UNAVAILABLE)) notify(byId("job-error"), describe(error));
}

/**
 * @param {string} button
 * @param {() => Promise<unknown>} action
 */
function onClick(button, action) {
  byId(button).addEventListener("click", () => action().then(() => notify(byId("job-error"), state?.job.error?.message ?? ""), complain));
}

onClick("cancel", () => call("CancelJob", { id: jobId }));
onClick("download", download);
onSelect(showPlan);
addEventListener("resize", showPlan);
document.addEventListener("visibilitychange", () => watch().catch(complain));

// The view of one job: follows it, redraws its panels, and cancels, prints or downloads it.

import { ApiError, Code, call, describe } from "./api.js";
import { byId, notify, oncePerFrame } from "./dom.js";
import { downloadPlan, printSheets } from "./downloads.js";
import { follow, hasEnded } from "./follow.js";
import { showHeadline } from "./headline.js";
import { showHistory } from "./history.js";
import { JobState } from "./job-state.js";
import { showLeft } from "./left.js";
import { showMap } from "./map.js";
import { showShared, showSplit } from "./orders.js";
import { onSelect } from "./selection.js";
import { showTimeline } from "./timeline.js";
import { showTimetable } from "./timetable.js";
import { hideTooltip } from "./tooltip.js";
import { showVehicles } from "./vehicles.js";
import { seconds } from "./words.js";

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
  byId("download-format").selectedIndex = 0;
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
  const { job, outcome, plan, problem, split, steps, elapsed } = state;
  const last = /** @type {Partial<JobState>} */ (drawn);
  drawn = { outcome, plan, problem, split };
  byId("job-body").hidden = byId("job-actions").hidden = false;
  showHeadline(state);
  if (plan !== last.plan) showPlan();
  if (outcome !== last.outcome) showLeft(state);
  if (problem !== last.problem || split !== last.split) showSplit(problem, split);
  showHistory(steps, elapsed, hasEnded(job) ? elapsed : seconds(job.timeLimit));
});

function showPlan() {
  if (!state) return;
  for (const show of [showMap, showVehicles, showTimeline, showTimetable, showShared]) show(state.plan);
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
onClick("download", async () => state && downloadPlan(state, byId("download-format").value));
onClick("print", async () => state && printSheets(state));
onSelect(showPlan);
addEventListener("resize", showPlan);
document.addEventListener("visibilitychange", () => watch().catch(complain));

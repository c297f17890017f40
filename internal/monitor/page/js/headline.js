// The job's name, state, notes and main figures.

import { byId, notify, percent, setText } from "./dom.js";
import { hasEnded } from "./follow.js";
import { showState } from "./job-list.js";
import { count, duration, engines, enumWords, jobName, moment, number, seconds } from "./words.js";

/** @import { JobState } from "./job-state.js" */
/** @import { Shortfall } from "./types.js" */

/** @param {JobState} state */
export function showHeadline(state) {
  const { job, outcome, problem, elapsed, iterations } = state;
  const ended = hasEnded(job);
  const limit = seconds(job.timeLimit);
  const engine = engines[job.engine ?? ""];
  document.title = `${jobName(job)} · splitroute`;
  showState(byId("job-state"), job.state);
  const texts = {
    "job-name": jobName(job),
    "job-detail": [count(problem.customers.size, "customer"), engine && `${engine} engine`, moment(job.createTime), `job ${job.id}`]
      .filter(Boolean)
      .join(" · "),
    elapsed: duration(elapsed),
    "elapsed-detail": `${ended && job.stopReason ? enumWords(job.stopReason) : `of ${duration(limit)}`} · ${count(iterations, "iteration")}`,
    ...planFigures(state),
  };
  for (const [id, text] of Object.entries(texts)) setText(byId(id), text);
  byId("progress").style.width = percent(ended ? 0 : Math.min(1, elapsed / limit));
  byId("cancel").hidden = ended;
  byId("download").disabled = !outcome.solution;
  byId("geojson").disabled = !problem.isGeographic;
  notify(byId("job-notes"), [...(outcome.notes ?? []), ...left(outcome.unplanned ?? outcome.solution?.unserved)].join("\n"));
  if (job.error) notify(byId("job-error"), job.error.message);
}

/** @param {JobState} state */
function planFigures({ plan, steps, job }) {
  const { solution, vehicles, shared, problem } = plan;
  if (!solution) {
    const why = hasEnded(job) ? "No plan" : "No plan yet";
    return { cost: "–", "cost-detail": why, "route-count": "–", "route-detail": "", "shared-count": "–", "shared-detail": "" };
  }
  const gain = 1 - solution.cost / steps[0].cost;
  const load = vehicles.reduce((sum, { route }) => sum + route.load, 0);
  const room = vehicles.reduce((sum, { type }) => sum + type.capacity, 0);
  return {
    cost: number(solution.cost),
    "cost-detail": gain > 0 ? `${Number((100 * gain).toPrecision(3))}% below the first plan` : "The first plan",
    "route-count": number(vehicles.length),
    "route-detail": room > 0 ? `${Number(((100 * load) / room).toFixed(1))}% full on average` : "",
    "shared-count": number(shared.length),
    "shared-detail": `of ${count(problem.customers.size, "order")}`,
  };
}

/** @param {Shortfall[]} [shortfalls] */
function left(shortfalls = []) {
  if (shortfalls.length === 0) return [];
  const named = shortfalls.slice(0, 20).map(({ customerId, quantity }) => `${customerId} (${number(quantity)})`);
  const rest = shortfalls.length - named.length;
  return [`Left undelivered: ${named.join(", ")}${rest > 0 ? ` and ${number(rest)} more` : ""}.`];
}

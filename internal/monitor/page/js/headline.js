// The job's name, state, notes and main figures.

import { byId, notify, percent, setText } from "./dom.js";
import { hasEnded } from "./follow.js";
import { showState } from "./job-list.js";
import { count, duration, engines, enumWords, jobName, moment, number, seconds } from "./words.js";

/** @import { JobState } from "./job-state.js" */
/** @import { Solution } from "./types.js" */

/** @param {JobState} state */
export function showHeadline(state) {
  const { job, outcome, problem } = state;
  const ended = hasEnded(job);
  const { done, ...effort } = progressFigures(state);
  const engine = engines[job.engine ?? ""];
  document.title = `${jobName(job)} · splitroute`;
  showState(byId("job-state"), job.state);
  const texts = {
    "job-name": jobName(job),
    "job-detail": [count(problem.customers.size, "customer"), engine && `${engine} engine`, moment(job.createTime), `job ${job.id}`]
      .filter(Boolean)
      .join(" · "),
    ...effort,
    ...planFigures(state),
  };
  for (const [id, text] of Object.entries(texts)) setText(byId(id), text);
  byId("progress").style.width = percent(ended ? 0 : Math.min(1, done));
  byId("cancel").hidden = ended;
  byId("download").disabled = byId("print").disabled = !outcome.solution;
  byId("geojson").disabled = !problem.isGeographic;
  notify(byId("job-notes"), (outcome.notes ?? []).join("\n"));
  if (job.error) notify(byId("job-error"), job.error.message);
}

/** @param {JobState} state */
function progressFigures({ job, fetch, elapsed, iterations }) {
  if (fetch && !hasEnded(job)) {
    const [done, total] = [Number(fetch.done ?? 0), Number(fetch.total ?? 0)];
    const [title, parts] = fetch.kind === "FETCH_KIND_SHAPES" ? ["Fetching the roads' shapes", "legs"] : ["Fetching road distances", "pairs of places"];
    const share = total && done / total;
    return { done: share, "elapsed-title": title, elapsed: `${Math.floor(100 * share)}%`, "elapsed-detail": total ? `${number(done)} of ${number(total)} ${parts}` : "" };
  }
  const limit = seconds(job.timeLimit);
  const detail = `${hasEnded(job) && job.stopReason ? enumWords(job.stopReason) : `of ${duration(limit)}`} · ${count(iterations, "iteration")}`;
  return { done: elapsed / limit, "elapsed-title": "Search time", elapsed: duration(elapsed), "elapsed-detail": detail };
}

/** @param {JobState} state */
function planFigures({ plan, steps, job }) {
  const { solution, vehicles, trips, hasDays, shared, problem } = plan;
  const title = { "route-title": hasDays ? "Vehicles" : "Routes" };
  if (!solution) {
    const why = hasEnded(job) ? "No plan" : "No plan yet";
    return { ...title, cost: "–", "cost-detail": why, gain: "", "route-count": "–", "route-detail": "", "shared-count": "–", "shared-detail": "" };
  }
  const gain = 1 - solution.cost / steps[0].cost;
  const fullness = trips.reduce((sum, trip) => sum + trip.fullness, 0) / trips.length;
  const use = [hasDays && count(trips.length, "trip"), trips.length > 0 && `${Number((100 * fullness).toFixed(1))}% full`];
  return {
    ...title,
    cost: number(solution.cost),
    "cost-detail": costByKind(solution),
    gain: gain > 0 ? `${Number((100 * gain).toPrecision(3))}% below the first plan` : "the first plan",
    "route-count": number(vehicles.length),
    "route-detail": use.filter(Boolean).join(" · "),
    "shared-count": number(shared.length),
    "shared-detail": `of ${count(problem.customers.size, "order")}`,
  };
}

/** @param {Solution} solution */
function costByKind({ travelCost: travel = 0, timeCost: time = 0, fixedCost: vehicles = 0, penaltyCost: unserved = 0 }) {
  const parts = Object.entries({ travel, time, vehicles, unserved }).filter(([, cost]) => cost > 0);
  return parts.length === 1 ? `all for ${parts[0][0]}` : parts.map(([kind, cost]) => `${kind}\u00a0${number(cost)}`).join(" · ");
}

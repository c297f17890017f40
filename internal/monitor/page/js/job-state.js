// All that the page knows of one job.

import { Plan } from "./plan.js";
import { Problem } from "./problem.js";
import { seconds } from "./words.js";

/** @import { Step } from "./history.js" */
/** @import { Fetch, Instance, Job, News, Outcome, SplitReport } from "./types.js" */

const MOST_STEPS = 1000;

export class JobState {
  /** @type {Outcome} the best incumbent, or the result */
  outcome = {};
  /** @type {SplitReport | undefined} */
  split;
  /** @type {Step[]} */
  steps = [];
  /** The search time spent, in seconds. */
  elapsed = 0;
  iterations = 0;
  /** @type {Fetch | undefined} present while the job waits for a road service */
  fetch;
  #plan;

  /**
   * @param {Job} job
   * @param {Instance} instance
   */
  constructor(job, instance) {
    this.job = job;
    this.problem = new Problem(instance);
    this.#plan = new Plan(this.problem);
  }

  /** The best plan, which is built only when it is to be shown. */
  get plan() {
    const { solution } = this.outcome;
    if (solution !== this.#plan.solution) this.#plan = new Plan(this.problem, solution, this.#plan);
    return this.#plan;
  }

  /** @param {News} news which may be older than what is known */
  learn({ job, state, split, history, progress = job?.progress, incumbent, result }) {
    this.job = job ?? { ...this.job, state: state ?? this.job.state };
    this.split ??= split;
    if (progress || incumbent) this.fetch = progress?.fetch;
    if (history) {
      const known = this.steps;
      this.steps = history.map(({ elapsed, cost = 0 }) => ({ time: seconds(elapsed), cost }));
      for (const step of known) this.#step(step);
    }
    if (result) this.outcome = result;
    else if (incumbent?.solution && incumbent.solution.cost < (this.outcome.solution?.cost ?? Infinity)) this.outcome = incumbent;

    const { solution, origin } = this.outcome;
    if (solution) this.#step({ time: seconds(origin?.elapsed), cost: solution.cost });
    this.elapsed = Math.max(this.elapsed, seconds(progress?.elapsed), seconds(origin?.elapsed));
    this.iterations = Math.max(this.iterations, Number(progress?.iterations ?? 0));
  }

  /** @param {Step} step */
  #step(step) {
    if (step.cost >= (this.steps.at(-1)?.cost ?? Infinity)) return;
    if (this.steps.length === MOST_STEPS) this.steps = this.steps.filter((_, i) => i % 2 === 0);
    this.steps.push(step);
  }
}

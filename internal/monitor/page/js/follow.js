// Follows one job to its end, across lost connections and restarts of the server.

import { ApiError, Code, call, pause, stream } from "./api.js";

/** @import { Job, News } from "./types.js" */

/** @param {Job} job */
export const hasEnded = (job) => job.state !== "JOB_STATE_QUEUED" && job.state !== "JOB_STATE_RUNNING";

/**
 * Yields all that is known of a job, then each update, and at last the job as it
 * ended. After a break it starts over, so news may be older than what came before.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<News>}
 * @throws {ApiError} if there is no such job
 */
export async function* follow(id, signal) {
  let includeRequest = true;
  let afterSequence = "0";
  while (!signal.aborted) {
    let finished = false;
    try {
      const parts = { includeRequest, omitMatrices: includeRequest, includePlan: true, includeSplit: true, includeHistory: true };
      const snapshot = await call("GetJob", { id, ...parts }, signal);
      includeRequest = false;
      yield snapshot;
      if (hasEnded(snapshot.job)) return;
      let reports = 0;
      for await (const { update } of stream("WatchJob", { id, afterSequence }, signal)) {
        afterSequence = update.sequence ?? afterSequence;
        finished = "result" in update;
        yield update;
        // By now the server has saved the plans that came between the snapshot and the stream.
        if (update.progress && ++reports === 3) yield { history: (await call("GetJob", { id, includeHistory: true }, signal)).history };
      }
    } catch (error) {
      if (error instanceof ApiError && [Code.NOT_FOUND, Code.INVALID_ARGUMENT].includes(error.code) && !finished) throw error;
    }
    if (!finished) await pause(1000);
  }
}

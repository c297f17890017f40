import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Client, Code, ConnectError, errorDetails, JobState, StopReason, type Update } from "splitroute";
import { Server, token } from "./server.js";

const server = new Server();
await server.start();
const client = new Client(server.address, { token });

const at = (x: number, y: number) => ({ case: "point" as const, value: { x, y } });
const instance = {
  depots: [{ id: "depot", location: at(0, 0) }],
  customers: Array.from({ length: 30 }, (_, i) => ({ id: `c${i}`, location: at((i * 37) % 101, (i * 53) % 97), demand: 20 + i })),
  vehicleTypes: [{ capacity: 100 }],
};
const brief = { instance, options: { iterationLimit: 500n } };
const endless = { instance, options: { timeLimit: { seconds: 600n } } };

async function failure(call: Promise<unknown>): Promise<ConnectError> {
  const error = await call.then(() => assert.fail("the call succeeded"), (error: unknown) => error);
  assert.ok(error instanceof ConnectError);
  return error;
}

async function untilCancelled(id: string): Promise<void> {
  while ((await client.getJob({ id })).job?.state !== JobState.CANCELLED) await sleep(20);
}

await test("incumbents fall to the best plan, which checks", async () => {
  const costs: number[] = [];
  for await (const better of client.incumbents(brief)) costs.push(better.solution?.cost ?? NaN);
  const { solution } = await client.best(brief);
  assert.deepEqual(costs, [...new Set(costs)].sort((a, b) => b - a));
  assert.equal(costs.at(-1), solution?.cost);
  assert.equal((await client.check({ instance, solution })).verdict.case, "solution");
  assert.equal((await client.split({ instance })).pieces.length, 30);
});

await test("errors carry their details", async () => {
  const bad = await failure(client.best({ instance: { ...instance, unit: -1 }, options: { threads: -1 } }));
  assert.equal(bad.code, Code.InvalidArgument);
  assert.deepEqual(errorDetails(bad).fieldViolations.map((v) => v.field), ["instance.unit", "options.threads"]);

  const infeasible = await failure(client.createJob({ instance: { ...instance, vehicleTypes: [{ capacity: 1, count: 1 }] } }));
  assert.equal(errorDetails(infeasible).reason, "INFEASIBLE");
  const late = { ...instance, customers: [{ id: "far", location: at(9, 0), demand: 1, window: { end: 1 } }] };
  assert.deepEqual(errorDetails(await failure(client.best({ instance: late }))).metadata, { customer_id: "far" });
  assert.equal((await failure(client.watchJob("nobody").next())).code, Code.NotFound);

  const busy = new ConnectError("busy", Code.ResourceExhausted);
  busy.details = [{ type: "google.rpc.RetryInfo", value: Uint8Array.of(10, 2, 8, 3) }];
  assert.equal(errorDetails(busy).retryDelayMs, 3000);
});

await test("a token is needed, and kept off the open network", async () => {
  const stranger = new Client(server.address);
  assert.equal((await failure(stranger.getServerInfo())).code, Code.Unauthenticated);
  stranger.close();
  assert.throws(() => new Client("plans.invalid:1", { token }), /without TLS/);
});

await test("leaving the loop cancels the solve, and its deadline's timer", { timeout: 60_000 }, async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
  const before = timers();
  let id = "";
  for await (const update of client.solve(endless, { timeoutMs: 50_000 })) {
    id = update.jobId;
    break;
  }
  assert.equal(timers(), before);
  await untilCancelled(id);
});

await test("a signal cancels the solve", { timeout: 60_000 }, async () => {
  const controller = new AbortController();
  let id = "";
  const read = async () => {
    for await (const update of client.solve(endless, { signal: controller.signal })) {
      id = update.jobId;
      controller.abort();
    }
  };
  assert.equal((await failure(read())).code, Code.Canceled);
  await untilCancelled(id);
});

await test("a timeout ends the wait, and not the job", async () => {
  const { id } = await client.createJob(endless);
  assert.equal((await failure(client.awaitJob(id, { timeoutMs: 100 }))).code, Code.DeadlineExceeded);
  assert.equal((await client.getJob(id)).job?.endTime, undefined);
  await client.deleteJob(id);
});

await test("a closed client stays closed", async () => {
  const closed = new Client(server.address, { token });
  closed.close();
  assert.equal((await failure(closed.createJob(brief))).code, Code.Canceled);
});

await test("messages above 4 MiB go both ways", async () => {
  const customers = Array.from({ length: 799 }, (_, i) => ({ id: `c${i}`, demand: i < 3 ? 1 : 0 }));
  const large = { ...instance, customers, costs: { values: new Array<number>(800 * 800).fill(1) } };
  const { id } = await client.createJob({ instance: large, options: { iterationLimit: 1n } });
  assert.equal((await client.getJob({ id, includeRequest: true })).instance?.costs?.values.length, 800 * 800);
  await client.deleteJob(id);
  for await (const job of client.listJobs()) assert.notEqual(job.id, id);
});

for (const signal of ["SIGTERM", "SIGKILL"] as const) {
  await test(`a watch resumes after ${signal}`, { timeout: 120_000 }, async () => {
    const { id } = await client.createJob(endless);
    const seen: Update[] = [];
    let restarted: Promise<unknown> | undefined;
    for await (const update of client.watchJob(id)) {
      assert.ok(update.sequence > (seen.at(-1)?.sequence ?? 0n));
      seen.push(update);
      if (update.event.case !== "incumbent") continue;
      restarted ??= server.stop(signal).then(async () => {
        await server.start();
        const other = new Client(server.address, { token });
        await other.cancelJob(id);
        other.close();
      });
    }
    await restarted;
    const last = seen.at(-1)?.event;
    assert.equal(last?.case === "result" && last.value.stopReason, StopReason.CANCELLED);
  });
}

await test("a solve resumes after a restart, and still stops with its loop", { timeout: 120_000 }, async () => {
  let id = "";
  for await (const { jobId, event } of client.solve(endless, { timeoutMs: 300_000 })) {
    if (id && event.case === "state" && event.value === JobState.RUNNING) break;
    if (id || event.case !== "incumbent") continue;
    id = jobId;
    await server.stop("SIGKILL");
    await server.start();
  }
  assert.equal((await client.awaitJob(id)).stopReason, StopReason.CANCELLED);
});

await test("a watch gives up on a server that stays away", async () => {
  await server.stop("SIGKILL");
  const impatient = new Client(server.address, { token, patienceMs: 200 });
  assert.equal((await failure(impatient.watchJob("any").next())).code, Code.Unavailable);
  impatient.close();
});

client.close();
await server.remove();

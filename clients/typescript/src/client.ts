import { randomUUID } from "node:crypto";
import type { SecureClientSessionOptions } from "node:http2";
import { create, type MessageInitShape } from "@bufbuild/protobuf";
import { Code, ConnectError, createClient, type Client as Stub, type Interceptor } from "@connectrpc/connect";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";

import * as job from "./gen/splitroute/v1/job_pb.js";
import * as solver from "./gen/splitroute/v1/solver_pb.js";
import type { SplitReport } from "./gen/splitroute/v1/split_pb.js";
import type { Incumbent, JobState, Result, Update } from "./gen/splitroute/v1/update_pb.js";
import { Outage } from "./retry.js";

export interface ClientOptions {
  /** A bearer token. Beyond loopback it needs `tls` or `plaintextToken`. */
  token?: string;
  /** Connects over TLS: `{}` trusts the system's authorities; `ca`, `cert` and `key` are as in node:tls. */
  tls?: SecureClientSessionOptions;
  /** Lets the token cross the network without TLS. Default: false. */
  plaintextToken?: boolean;
  /** For how long a stream is resumed, and `createJob` repeated, while the server is away. Default: 60 s. */
  patienceMs?: number;
}

export interface CallOptions {
  /** Aborting it ends the call with `Code.Canceled`. */
  signal?: AbortSignal;
  /** The call's deadline. A solve ends just ahead of it, with its best plan. */
  timeoutMs?: number;
}

/** Ending a watch, by its signal or its timeout, does not affect the job. */
export interface WatchOptions extends CallOptions {
  /** The `sequence` of the last update already seen. Default: start with the job's present state. */
  afterSequence?: bigint;
}

export type SolveInput = MessageInitShape<typeof solver.SolveRequestSchema>;

/** A connection to a splitroute server. Calls throw a `ConnectError`; see `errorDetails`. */
export class Client {
  readonly #session: Http2SessionManager;
  readonly #solver: Stub<typeof solver.SolverService>;
  readonly #jobs: Stub<typeof job.JobService>;
  readonly #patienceMs: number;
  readonly #closed = new AbortController();

  /** Prepares a connection to an address such as "localhost:7447". It connects on the first call. */
  constructor(address: string, options: ClientOptions = {}) {
    const { token, tls, plaintextToken, patienceMs = 60_000 } = options;
    if (address.includes("://")) throw new Error(`the address is HOST:PORT, not the URL ${address}`);
    const url = new URL(`${tls ? "https" : "http"}://${address}`);
    if (token && !tls && !plaintextToken && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
      throw new Error(`the token would travel to ${address} without TLS`);
    }
    const prepare: Interceptor = (next) => async (request) => {
      if (this.#closed.signal.aborted) throw new ConnectError("the client is closed", Code.Canceled);
      if (token) request.header.set("authorization", `Bearer ${token}`);
      return next(request);
    };
    // The server hangs up on pings that come more often than every 10 s.
    this.#session = new Http2SessionManager(url, { pingIntervalMs: 30_000, pingTimeoutMs: 10_000 }, tls);
    const transport = createGrpcTransport({ baseUrl: url.origin, sessionManager: this.#session, interceptors: [prepare] });
    this.#solver = createClient(solver.SolverService, transport);
    this.#jobs = createClient(job.JobService, transport);
    this.#patienceMs = patienceMs;
  }

  /** Ends the connection and every call on it. */
  close(): void {
    this.#closed.abort();
    this.#session.abort();
  }

  /**
   * Starts a solve and yields its updates, the result last. Leaving the loop early stops the solve.
   * A broken stream is resumed, which succeeds if the server did not take the break for the caller leaving.
   */
  async *solve(request: SolveInput, options: CallOptions = {}): AsyncGenerator<Update> {
    const deadline = deadlineOf(options);
    let last: Update | undefined;
    try {
      for await (last of updates(options.signal, (signal) => this.#solver.solve(request, { ...options, signal }))) yield last;
      return;
    } catch (error) {
      if (!last) throw error;
      await this.#outage(options.signal).wait(error);
    }
    try {
      yield* this.#watch(last.jobId, { afterSequence: last.sequence, signal: options.signal }, deadline);
    } finally {
      // Leaving a watch stops nothing. Should this fail, the server ends the job once nobody has watched it for a while.
      await this.cancelJob(last.jobId, { timeoutMs: 1000 }).catch(() => undefined);
    }
  }

  /** Like `solve`, but yields only each better plan: none at all, if none is found in time. */
  async *incumbents(request: SolveInput, options?: CallOptions): AsyncGenerator<Incumbent> {
    for await (const { event } of this.solve(request, options)) {
      if (event.case === "incumbent") yield event.value;
    }
  }

  /** Solves and returns the result, which has no solution if none was found in time. */
  best(request: SolveInput, options?: CallOptions): Promise<Result> {
    return resultOf(this.solve(request, options));
  }

  /** Cuts an instance's orders into pieces without solving it. */
  async split(request: MessageInitShape<typeof solver.SplitRequestSchema>, options?: CallOptions): Promise<SplitReport> {
    return required((await this.#solver.split(request, options)).report);
  }

  /** Tests a plan against its instance. A broken rule is a verdict, not an error. */
  check(request: MessageInitShape<typeof solver.CheckRequestSchema>, options?: CallOptions): Promise<solver.CheckResponse> {
    return this.#solver.check(request, options);
  }

  /** Returns the server's version, engines and limits. */
  getServerInfo(options?: CallOptions): Promise<solver.GetServerInfoResponse> {
    return this.#solver.getServerInfo({}, options);
  }

  /** Queues a solve. It tries again while the server is away, under one request id, so it makes one job. */
  async createJob(request: MessageInitShape<typeof job.CreateJobRequestSchema>, options: CallOptions = {}): Promise<job.Job> {
    const once = { ...create(job.CreateJobRequestSchema, request), requestId: request.requestId || randomUUID() };
    for (const outage = this.#outage(options.signal); ; ) {
      try {
        return required((await this.#jobs.createJob(once, options)).job);
      } catch (error) {
        await outage.wait(error);
      }
    }
  }

  /** Yields a job's updates up to its result. After a broken connection it resumes where it was. */
  watchJob(id: string, options: WatchOptions = {}): AsyncGenerator<Update> {
    return this.#watch(id, options, deadlineOf(options));
  }

  /** Waits for a job to end and returns its result. */
  awaitJob(id: string, options: CallOptions = {}): Promise<Result> {
    return resultOf(this.watchJob(id, { ...options, afterSequence: 0n }));
  }

  /** Returns a job and whichever of its larger parts the request asks for; an id asks for none. */
  getJob(request: MessageInitShape<typeof job.GetJobRequestSchema> | string, options?: CallOptions): Promise<job.GetJobResponse> {
    return this.#jobs.getJob(typeof request === "string" ? { id: request } : request, options);
  }

  /** Yields the caller's jobs, newest first: all, or those in the given states. */
  async *listJobs(states: JobState[] = [], options?: CallOptions): AsyncGenerator<job.Job> {
    let pageToken = "";
    do {
      const page = await this.#jobs.listJobs({ states, pageToken }, options);
      yield* page.jobs;
      pageToken = page.nextPageToken;
    } while (pageToken);
  }

  /** Stops a job, which keeps its best plan. */
  async cancelJob(id: string, options?: CallOptions): Promise<job.Job> {
    return required((await this.#jobs.cancelJob({ id }, options)).job);
  }

  /** Stops a job if need be, and removes it. */
  async deleteJob(id: string, options?: CallOptions): Promise<void> {
    await this.#jobs.deleteJob({ id }, options);
  }

  async *#watch(id: string, options: WatchOptions, deadline: number | undefined): AsyncGenerator<Update> {
    let { afterSequence = 0n } = options;
    const open = (signal: AbortSignal) =>
      this.#jobs.watchJob({ id, afterSequence }, { signal, timeoutMs: deadline && Math.max(1, Math.ceil(deadline - performance.now())) });
    for (const outage = this.#outage(options.signal); ; ) {
      try {
        for await (const update of updates(options.signal, open)) {
          outage.end();
          afterSequence = update.sequence;
          yield update;
        }
        return;
      } catch (error) {
        await outage.wait(error);
        if (deadline && performance.now() >= deadline) throw new ConnectError("the operation timed out", Code.DeadlineExceeded);
      }
    }
  }

  #outage(signal: AbortSignal | undefined): Outage {
    return new Outage(this.#patienceMs, either(this.#closed.signal, signal));
  }
}

/** Yields a stream's updates, and cancels it when the reader leaves, which Connect does not do. */
async function* updates(
  signal: AbortSignal | undefined,
  open: (signal: AbortSignal) => AsyncIterable<{ update?: Update | undefined }>,
): AsyncGenerator<Update> {
  const left = new AbortController();
  const responses = open(either(left.signal, signal));
  try {
    for await (const response of responses) yield required(response.update);
  } finally {
    left.abort();
    // Connect clears a deadline's timer, which keeps Node.js alive, only once a read has failed.
    const rest = responses[Symbol.asyncIterator]();
    while (await rest.next().then(({ done }) => !done, () => false));
  }
}

/** It reads on after the result, since a failed job's error comes last. */
async function resultOf(updates: AsyncIterable<Update>): Promise<Result> {
  let result: Result | undefined;
  for await (const { event } of updates) {
    if (event.case === "result") result = event.value;
  }
  return required(result);
}

function deadlineOf({ timeoutMs }: CallOptions): number | undefined {
  return timeoutMs ? performance.now() + timeoutMs : undefined;
}

function either(own: AbortSignal, given: AbortSignal | undefined): AbortSignal {
  return given ? AbortSignal.any([own, given]) : own;
}

function required<T>(part: T | undefined): T {
  if (part === undefined) throw new ConnectError("the server's answer is incomplete", Code.Unimplemented);
  return part;
}

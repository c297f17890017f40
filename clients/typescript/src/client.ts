import { randomUUID } from "node:crypto";
import type { SecureClientSessionOptions } from "node:http2";
import { create, type MessageInitShape } from "@bufbuild/protobuf";
import { Code, ConnectError, createClient, type Client as Stub, type Interceptor } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";

import { Connection } from "./connection.js";
import * as job from "./gen/splitroute/v1/job_pb.js";
import * as solver from "./gen/splitroute/v1/solver_pb.js";
import type { SplitReport } from "./gen/splitroute/v1/split_pb.js";
import { type Incumbent, type JobState, type Result, StopReason, type Update } from "./gen/splitroute/v1/update_pb.js";
import { Deadline, Outage, unavailableIfBroken } from "./retry.js";

/** Should a job not stop in this time, the server ends it once nobody has watched it for a while. */
const cancelTimeoutMs = 3000;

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
  /** The call's deadline, for all of its attempts together. A solve ends just ahead of it, with its best plan. */
  timeoutMs?: number;
}

/** Ending a watch, by its signal or its timeout, does not affect the job. */
export interface WatchOptions extends CallOptions {
  /** The `sequence` of the last update already seen. Default: start with the job's present state. */
  afterSequence?: bigint;
}

export type SolveInput = MessageInitShape<typeof solver.SolveRequestSchema>;

type Responses = AsyncIterable<{ update?: Update | undefined }>;
/** Starts one attempt at a stream. */
type Open = (options: { signal: AbortSignal; timeoutMs: number | undefined }) => Responses;

/** A connection to a splitroute server. Calls throw a `ConnectError`; see `errorDetails`. */
export class Client {
  readonly #connection: Connection;
  readonly #solver: Stub<typeof solver.SolverService>;
  readonly #jobs: Stub<typeof job.JobService>;
  readonly #patienceMs: number;
  readonly #closed = new AbortController();
  /** The jobs of solves that are under way. */
  readonly #solving = new Set<string>();

  /** Prepares a connection to an address such as "localhost:7447". It connects on the first call. */
  constructor(address: string, options: ClientOptions = {}) {
    const { token, tls, plaintextToken, patienceMs = 60_000 } = options;
    if (address.includes("://")) throw new Error(`the address is HOST:PORT, not the URL ${address}`);
    const url = new URL(`${tls ? "https" : "http"}://${address}`);
    if (token && !tls && !plaintextToken && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
      throw new Error(`the token would travel to ${address} without TLS`);
    }
    const prepare: Interceptor = (next) => (request) => {
      if (token) request.header.set("authorization", `Bearer ${token}`);
      return next(request);
    };
    this.#connection = new Connection(url, tls);
    const transport = createGrpcTransport({ baseUrl: url.origin, sessionManager: this.#connection, interceptors: [prepare] });
    this.#solver = createClient(solver.SolverService, transport);
    this.#jobs = createClient(job.JobService, transport);
    this.#patienceMs = patienceMs;
  }

  /** Stops the solves that are under way, and ends the connection and every call on it. */
  close(): void {
    this.#closed.abort(new ConnectError("the client is closed", Code.Canceled));
    void Promise.all([...this.#solving].map((id) => this.#stopSolve(id))).then(() => {
      this.#connection.close();
    });
  }

  /**
   * Starts a solve and yields its updates, the result last. Leaving the loop early stops the solve.
   * A broken stream is resumed, and ends with the result and then `Code.Aborted` if the job was cancelled meanwhile.
   */
  async *solve(request: SolveInput, options: CallOptions = {}): AsyncGenerator<Update> {
    const deadline = new Deadline(options.timeoutMs);
    let id = "";
    try {
      for await (const update of this.#follow("", options, deadline, (attempt) => this.#solver.solve(request, { ...options, ...attempt }))) {
        id = update.jobId;
        if (update.event.case === "result") this.#solving.delete(id);
        else this.#solving.add(id);
        yield update;
      }
    } finally {
      if (deadline.leftMs > 0) await this.#stopSolve(id); // The server minds a deadline itself.
      this.#solving.delete(id);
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
    return required((await this.#call(this.#solver.split, request, options)).report);
  }

  /** Tests a plan against its instance. A broken rule is a verdict, not an error. */
  check(request: MessageInitShape<typeof solver.CheckRequestSchema>, options?: CallOptions): Promise<solver.CheckResponse> {
    return this.#call(this.#solver.check, request, options);
  }

  /** Returns the server's version, engines and limits. */
  getServerInfo(options?: CallOptions): Promise<solver.GetServerInfoResponse> {
    return this.#call(this.#solver.getServerInfo, {}, options);
  }

  /** Queues a solve. It tries again while the server is away, under one request id, so it makes one job. */
  async createJob(request: MessageInitShape<typeof job.CreateJobRequestSchema>, options: CallOptions = {}): Promise<job.Job> {
    const once = { ...create(job.CreateJobRequestSchema, request), requestId: request.requestId || randomUUID() };
    const deadline = new Deadline(options.timeoutMs);
    for (const outage = new Outage(this.#patienceMs, deadline, either(this.#closed.signal, options.signal)); ; ) {
      try {
        return required((await this.#call(this.#jobs.createJob, once, { ...options, timeoutMs: deadline.timeoutMs })).job);
      } catch (error) {
        await outage.wait(error);
      }
    }
  }

  /** Yields a job's updates up to its result. After a broken connection it resumes where it was. */
  watchJob(id: string, options: WatchOptions = {}): AsyncGenerator<Update> {
    return this.#follow(id, options, new Deadline(options.timeoutMs));
  }

  /** Waits for a job to end and returns its result. */
  awaitJob(id: string, options: CallOptions = {}): Promise<Result> {
    return resultOf(this.watchJob(id, { ...options, afterSequence: 0n }));
  }

  /** Returns a job and whichever of its larger parts the request asks for; an id asks for none. */
  getJob(request: MessageInitShape<typeof job.GetJobRequestSchema> | string, options?: CallOptions): Promise<job.GetJobResponse> {
    return this.#call(this.#jobs.getJob, typeof request === "string" ? { id: request } : request, options);
  }

  /** Yields the caller's jobs, newest first: all, or those in the given states. The timeout is for each page. */
  async *listJobs(states: JobState[] = [], options?: CallOptions): AsyncGenerator<job.Job> {
    let pageToken = "";
    do {
      const page = await this.#call(this.#jobs.listJobs, { states, pageToken }, options);
      yield* page.jobs;
      pageToken = page.nextPageToken;
    } while (pageToken);
  }

  /** Stops a job, which keeps its best plan. */
  async cancelJob(id: string, options?: CallOptions): Promise<job.Job> {
    return required((await this.#call(this.#jobs.cancelJob, { id }, options)).job);
  }

  /** Stops a job if need be, and removes it. */
  async deleteJob(id: string, options?: CallOptions): Promise<void> {
    await this.#call(this.#jobs.deleteJob, { id }, options);
  }

  async #call<I, O>(method: (request: I, options: CallOptions) => Promise<O>, request: I, options: CallOptions = {}): Promise<O> {
    const deadline = new Deadline(options.timeoutMs);
    const signal = either(this.#closed.signal, options.signal);
    try {
      this.#closed.signal.throwIfAborted();
      return await method(request, { ...options, signal });
    } catch (error) {
      throw unavailableIfBroken(error, deadline, signal);
    }
  }

  /** Yields the updates of the stream that `solve` opens, if any, and of as many watches as it takes. */
  async *#follow(id: string, options: WatchOptions, deadline: Deadline, solve?: Open): AsyncGenerator<Update> {
    let { afterSequence = 0n } = options;
    const signal = either(this.#closed.signal, options.signal);
    const outage = new Outage(this.#patienceMs, deadline, signal);
    const watch: Open = (attempt) => this.#jobs.watchJob({ id, afterSequence }, attempt);
    let cutOff = false; // from a break until the job shows progress again
    for (let open = solve ?? watch; ; open = watch) {
      try {
        this.#closed.signal.throwIfAborted();
        for await (const update of updates(open, deadline, signal)) {
          outage.end();
          [id, afterSequence] = [update.jobId, update.sequence];
          yield update;
          const { event } = update;
          if (event.case === "progress") cutOff = false;
          if (solve && cutOff && event.case === "result" && event.value.stopReason === StopReason.CANCELLED) {
            throw new ConnectError("the solve was cancelled while its connection was broken", Code.Aborted);
          }
        }
        return;
      } catch (error) {
        if (!id) throw error;
        await outage.wait(error);
        cutOff = true;
      }
    }
  }

  /**
   * Ending a solve's call is not enough: through a proxy it looks like a lost connection, for which
   * the server waits, and leaving a resumed stream stops nothing.
   */
  async #stopSolve(id: string): Promise<void> {
    if (this.#solving.delete(id)) await this.#jobs.cancelJob({ id }, { timeoutMs: cancelTimeoutMs }).catch(() => undefined);
  }
}

/** Yields a stream's updates, and cancels it when the reader leaves, which Connect does not do. */
async function* updates(open: Open, deadline: Deadline, signal: AbortSignal): AsyncGenerator<Update> {
  const left = new AbortController();
  const responses = open({ signal: either(left.signal, signal), timeoutMs: deadline.timeoutMs });
  try {
    for await (const response of responses) yield required(response.update);
  } catch (error) {
    throw unavailableIfBroken(error, deadline, signal);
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

function either(own: AbortSignal, given: AbortSignal | undefined): AbortSignal {
  return given ? AbortSignal.any([own, given]) : own;
}

function required<T>(part: T | undefined): T {
  if (part === undefined) throw new ConnectError("the server's answer is incomplete", Code.Unimplemented);
  return part;
}

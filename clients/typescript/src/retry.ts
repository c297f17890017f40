import { setTimeout as sleep } from "node:timers/promises";
import { Code, ConnectError } from "@connectrpc/connect";

const firstPauseMs = 100;
const longestPauseMs = 1500;

/** The moment at which a call's timeout is over, however many attempts the call takes. */
export class Deadline {
  readonly #at: number;

  /** As in Connect, a timeout that is not above 0 is none. */
  constructor(timeoutMs = 0) {
    this.#at = timeoutMs > 0 ? performance.now() + timeoutMs : Infinity;
  }

  get leftMs(): number {
    return Math.max(0, this.#at - performance.now());
  }

  /** The timeout for the next attempt. */
  get timeoutMs(): number | undefined {
    return this.#at === Infinity ? undefined : Math.max(1, Math.ceil(this.leftMs));
  }
}

/** Waits out a server that is away, for a limited time. */
export class Outage {
  #giveUpAt: number | undefined;
  #pauseMs = firstPauseMs;

  constructor(
    private readonly patienceMs: number,
    private readonly deadline: Deadline,
    private readonly signal: AbortSignal,
  ) {}

  /** Notes that the server has answered. */
  end(): void {
    this.#giveUpAt = undefined;
    this.#pauseMs = firstPauseMs;
  }

  /** Returns when it is time to try again, or throws an error if that is no use. */
  async wait(error: unknown): Promise<void> {
    this.#giveUpAt ??= performance.now() + this.patienceMs;
    const unavailable = error instanceof ConnectError && error.code === Code.Unavailable;
    if (!unavailable || performance.now() >= this.#giveUpAt) throw error;
    const pauseMs = this.#pauseMs * (0.5 + Math.random() / 2);
    const { leftMs } = this.deadline;
    try {
      await sleep(Math.min(pauseMs, leftMs), undefined, { signal: this.signal });
    } catch (aborted) {
      throw ConnectError.from(aborted, Code.Canceled);
    }
    if (leftMs <= pauseMs) throw timedOut(error);
    this.#pauseMs = Math.min(2 * this.#pauseMs, longestPauseMs);
  }
}

/** Gives a call that was cut short the code Unavailable. It comes with one of several, but never with the server's status. */
export function unavailableIfBroken(error: unknown, deadline: Deadline, signal: AbortSignal | undefined): unknown {
  if (!(error instanceof ConnectError) || signal?.aborted || error.metadata.has("grpc-status")) return error;
  const broken = [Code.Canceled, Code.Unknown, Code.Aborted, Code.Internal, Code.DataLoss].includes(error.code);
  const cutShort = error.rawMessage.startsWith("protocol error");
  const notTheNetwork = /^(serialize binary|parse binary|HTTP \d)/.test(error.rawMessage);
  if (notTheNetwork || !(broken || cutShort)) return error;
  // At the deadline the server resets the stream, and may be quicker than the timer here.
  if (deadline.leftMs < 10) return timedOut(error);
  return new ConnectError(error.rawMessage, Code.Unavailable, undefined, undefined, error.cause ?? error);
}

function timedOut(cause: unknown): ConnectError {
  return new ConnectError("the operation timed out", Code.DeadlineExceeded, undefined, undefined, cause);
}

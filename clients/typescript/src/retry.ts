import { setTimeout as sleep } from "node:timers/promises";
import { Code, ConnectError } from "@connectrpc/connect";

const firstPauseMs = 100;
const longestPauseMs = 3000;

/** Waits out a server that is away, for a limited time. */
export class Outage {
  #giveUpAt: number | undefined;
  #pauseMs = firstPauseMs;

  constructor(
    private readonly patienceMs: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Notes that the server has answered. */
  end(): void {
    this.#giveUpAt = undefined;
    this.#pauseMs = firstPauseMs;
  }

  /** Returns when it is time to try again, or throws the error if that is no use. */
  async wait(error: unknown): Promise<void> {
    this.#giveUpAt ??= performance.now() + this.patienceMs;
    if (this.signal?.aborted || !isTransient(error) || performance.now() >= this.#giveUpAt) throw error;
    try {
      await sleep(this.#pauseMs * (0.5 + Math.random() / 2), undefined, { signal: this.signal });
    } catch (aborted) {
      throw ConnectError.from(aborted, Code.Canceled);
    }
    this.#pauseMs = Math.min(2 * this.#pauseMs, longestPauseMs);
  }
}

/** A broken connection comes with one of several codes, but never with the server's status. */
function isTransient(error: unknown): boolean {
  if (!(error instanceof ConnectError)) return false;
  const broken = [Code.Canceled, Code.Unknown, Code.Aborted, Code.Internal, Code.DataLoss];
  const cutShort = error.rawMessage.startsWith("protocol error");
  return error.code === Code.Unavailable || (!error.metadata.has("grpc-status") && (cutShort || broken.includes(error.code)));
}

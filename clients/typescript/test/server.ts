import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

export const token = "s3cret";

/** A real server on loopback: the program in $SPLITROUTE_BIN, or else on the PATH. */
export class Server {
  address = "127.0.0.1:0";
  readonly #folder = mkdtempSync(join(tmpdir(), "splitroute-"));
  #process: ChildProcess | undefined;

  /** Starts on the same port and data as before. */
  async start(): Promise<void> {
    const tokens = join(this.#folder, "tokens");
    writeFileSync(tokens, `tester ${token}\n`);
    const flags = ["--listen", this.address, "--data", join(this.#folder, "data"), "--tokens", tokens, "--log-level", "error"];
    const env = { PATH: process.env.PATH }; // none of the user's settings
    const child = spawn(process.env.SPLITROUTE_BIN ?? "splitroute", ["serve", ...flags], { env, stdio: ["ignore", "pipe", "inherit"] });
    this.#process = child;
    for await (const line of createInterface(child.stdout)) {
      this.address = line.replace("listening on ", "");
      child.stdout.resume();
      return;
    }
    throw new Error("the server did not start");
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    if (this.#process?.kill(signal)) await once(this.#process, "exit");
  }

  async remove(): Promise<void> {
    await this.stop("SIGKILL");
    rmSync(this.#folder, { recursive: true });
  }
}

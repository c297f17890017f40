import type { ClientHttp2Session, SecureClientSessionOptions } from "node:http2";
import { connect as connectPlain, isIP, type Socket } from "node:net";
import { connect as connectSecure } from "node:tls";
import { Code, ConnectError } from "@connectrpc/connect";
import { Http2SessionManager } from "@connectrpc/connect-node";

const connectTimeoutMs = 10_000;
// The server hangs up on pings that come more often than every 10 s.
const keepalive = { pingIntervalMs: 30_000, pingTimeoutMs: 10_000 };
// In MB. Node.js counts unsent requests, and above its default of 10 it refuses the answers to other calls.
const maxSessionMemory = 1 << 20;

/** Connect's HTTP/2 sessions, made to outlast a server that freezes. */
export class Connection extends Http2SessionManager {
  readonly #guarded = new WeakSet<object>();
  readonly #sockets: Set<Socket>;

  constructor(url: URL, tls: SecureClientSessionOptions | undefined) {
    const sockets = new Set<Socket>();
    const createConnection = () => {
      const socket = dial(url, tls);
      sockets.add(socket);
      return socket.once("close", () => sockets.delete(socket));
    };
    super(url, keepalive, { maxSessionMemory, createConnection, ...tls });
    this.#sockets = sockets;
  }

  override async request(...call: Parameters<Http2SessionManager["request"]>): ReturnType<Http2SessionManager["request"]> {
    const stream = await super.request(...call);
    const session = stream.session as ClientHttp2Session | undefined;
    // A session reports its error after its calls have, when Connect may have stopped listening.
    // Node.js would take that for a crash.
    if (session && !this.#guarded.has(session)) this.#guarded.add(session.on("error", () => undefined));
    return stream;
  }

  /** Ends every session. Left to itself, one waits for a frozen server to take its last bytes. */
  close(): void {
    this.abort();
    setImmediate(() => {
      for (const socket of this.#sockets) socket.destroy();
    });
  }
}

/** Connects as node:http2 would, but not for ever: a frozen server accepts, and never shakes hands. */
function dial(url: URL, tls: SecureClientSessionOptions | undefined): Socket {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || (tls ? 443 : 80));
  const socket = tls
    ? connectSecure({ ...(isIP(host) ? {} : { servername: host }), ...tls, host, port, ALPNProtocols: ["h2"] })
    : connectPlain({ host, port });
  const timer = setTimeout(() => socket.destroy(new ConnectError("connecting timed out", Code.Unavailable)), connectTimeoutMs);
  for (const end of [tls ? "secureConnect" : "connect", "close"]) {
    socket.once(end, () => {
      clearTimeout(timer);
    });
  }
  return socket;
}

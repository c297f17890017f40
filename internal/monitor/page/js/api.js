// Calls the server's HTTP and JSON API.

import { byId } from "./dom.js";
import { askForToken, savedToken } from "./sign-in.js";

/** The gRPC status codes that the page tells apart. */
export const Code = { UNKNOWN: 2, INVALID_ARGUMENT: 3, NOT_FOUND: 5, UNAVAILABLE: 14 };

/** A stream has progress every second, so one that is silent for this long is lost. */
const SILENCE_MS = 10_000;

export class ApiError extends Error {
  /** @param {{code?: number, message?: string, details?: {fieldViolations?: {field: string, description: string}[]}[]}} status */
  constructor({ code = Code.UNKNOWN, message, details = [] }) {
    const fields = details.flatMap((detail) => detail.fieldViolations ?? []);
    super(fields.map((bad) => `${bad.field}: ${bad.description}`).join("\n") || message);
    this.code = code;
    this.faults = fields;
  }
}

/** @param {unknown} error */
export const describe = (error) => (error instanceof Error ? error.message : String(error));

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Posts to the server, asking for a token for as long as it wants one.
 * @param {string} path
 * @param {FormData | object} body files, or a message
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>} a successful response
 */
export async function post(path, body, signal) {
  for (;;) {
    const token = savedToken();
    const response = await fetch(path, {
      method: "POST",
      headers: {
        ...(!(body instanceof FormData) && { "Content-Type": "application/json" }),
        ...(token && { Authorization: `Bearer ${token}` }),
      },
      body: body instanceof FormData ? body : JSON.stringify(body),
      signal,
    }).catch((error) => {
      if (signal?.aborted) throw error;
      byId("offline").hidden = false;
      throw new ApiError({ code: Code.UNAVAILABLE, message: "The server cannot be reached." });
    });
    byId("offline").hidden = response.status !== 503;
    if (response.ok) return response;
    if (response.status !== 401) throw await failure(response);
    await askForToken(token);
  }
}

/** @param {Response} response */
async function failure(response) {
  const text = await response.text();
  try {
    return new ApiError(JSON.parse(text));
  } catch {
    return new ApiError({ message: text.trim() || response.statusText });
  }
}

/**
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>} the response message
 */
export async function call(method, request, signal) {
  return (await post(`v1/${method}`, request, signal)).json();
}

/**
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<any>} each response message
 */
export async function* stream(method, request, signal) {
  const { body } = await post(`v1/${method}`, request, signal);
  const reader = /** @type {ReadableStream} */ (body).pipeThrough(new TextDecoderStream()).getReader();
  for (let partial = ""; ; ) {
    const watchdog = setTimeout(() => reader.cancel(), SILENCE_MS);
    const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done) return;
    const lines = value.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    for (const line of lines) {
      const { result, error } = JSON.parse(line);
      if (error) throw new ApiError(error);
      yield result;
    }
  }
}

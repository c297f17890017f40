import { fromBinary } from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { DurationSchema, durationMs } from "@bufbuild/protobuf/wkt";
import { ConnectError } from "@connectrpc/connect";

/** What the server attached to an error. */
export interface ErrorDetails {
  /** With `Code.InvalidArgument`: each bad field, by its path in the request. */
  fieldViolations: { field: string; description: string }[];
  /** With `Code.FailedPrecondition`: INFEASIBLE, ENGINE_UNAVAILABLE, UNSUPPORTED or ROADS_UNAVAILABLE. */
  reason?: string;
  /** With `Code.FailedPrecondition`: the `customer_id` or `field` at fault, where there is one. */
  metadata?: Record<string, string>;
  /** With `Code.ResourceExhausted`: how long to wait, if trying again can help. */
  retryDelayMs?: number;
}

/** Reads the google.rpc details of an error that a call threw. */
export function errorDetails(error: unknown): ErrorDetails {
  const details: ErrorDetails = { fieldViolations: [] };
  for (const detail of ConnectError.from(error).details) {
    if (!("type" in detail)) continue;
    const first = fields(detail.value, 1);
    if (detail.type === "google.rpc.BadRequest") {
      details.fieldViolations = first.map((bad) => ({ field: text(bad, 1), description: text(bad, 2) }));
    } else if (detail.type === "google.rpc.ErrorInfo") {
      details.reason = text(detail.value, 1);
      details.metadata = Object.fromEntries(fields(detail.value, 3).map((entry) => [text(entry, 1), text(entry, 2)]));
    } else if (detail.type === "google.rpc.RetryInfo" && first[0]) {
      details.retryDelayMs = durationMs(fromBinary(DurationSchema, first[0]));
    }
  }
  return details;
}

/** The strings or messages in one field. Reading a few fields so spares users the google.rpc stubs. */
function fields(message: Uint8Array, number: number): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (const reader = new BinaryReader(message); reader.pos < reader.len; ) {
    const [field, type] = reader.tag();
    if (field === number && type === WireType.LengthDelimited) found.push(reader.bytes());
    else reader.skip(type, field);
  }
  return found;
}

function text(message: Uint8Array, number: number): string {
  return new TextDecoder().decode(fields(message, number)[0]);
}

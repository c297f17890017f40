// Makes the calls that ../../driver_test.go asks for, which also describes the lines.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { Client, ConnectError, create, CreateJobRequestSchema, errorDetails, SolveRequestSchema, type Update, UpdateSchema } from "splitroute";

async function* updates(client: Client, verb: string, subject: string, timeoutMs: number): AsyncGenerator<Update> {
  const solve = () => client.solve(fromBinary(SolveRequestSchema, readFileSync(subject)), { timeoutMs });
  if (verb === "solve") {
    yield* solve();
  } else if (verb === "leave") {
    for await (const update of solve()) {
      yield update;
      break;
    }
  } else if (verb === "watch") {
    yield* client.watchJob(subject, { timeoutMs });
  } else if (verb === "create") {
    const job = await client.createJob(fromBinary(CreateJobRequestSchema, readFileSync(subject)), { timeoutMs });
    yield create(UpdateSchema, { jobId: job.id });
  } else if (verb === "get") {
    await client.getJob(subject, { timeoutMs });
  } else if (verb === "close") {
    client.close();
  } else {
    throw new Error(verb);
  }
}

async function call(name: string, stream: AsyncIterable<Update>): Promise<void> {
  try {
    for await (const update of stream) console.log(name, "update", Buffer.from(toBinary(UpdateSchema, update)).toString("base64"));
    console.log(name, "end 0 0");
  } catch (error) {
    if (!(error instanceof ConnectError)) throw error;
    console.log(`${name} end ${error.code} ${errorDetails(error).fieldViolations.length}`, JSON.stringify(error.rawMessage));
  }
}

const [address = "", token, authority] = process.argv.slice(2);
const tls = authority ? { ca: readFileSync(authority) } : undefined;
const clients = new Map([
  ["patient", new Client(address, { tls, token })],
  ["hasty", new Client(address, { tls, token, patienceMs: 0 })],
  ["stranger", new Client(address, { tls })],
]);
for await (const line of createInterface(process.stdin)) {
  const [name = "", which = "", verb = "", subject = "", timeoutMs] = line.split("\t");
  const client = clients.get(which);
  if (!client) throw new Error(which);
  void call(name, updates(client, verb, subject, Number(timeoutMs)));
}
for (const client of clients.values()) client.close();

// Solves the SolveRequest in a JSON file, and prints the best plan.
// Usage: node dist/examples/solve.js ADDRESS REQUEST.json
import { readFileSync } from "node:fs";
import { Client, fromJsonString, SolutionSchema, SolveRequestSchema, toJsonString } from "splitroute";

const [address = "localhost:7447", file = "request.json"] = process.argv.slice(2);
const request = fromJsonString(SolveRequestSchema, readFileSync(file, "utf8"));
const client = new Client(address);
for await (const { event } of client.solve(request)) {
  if (event.case === "incumbent") {
    console.error("a plan that costs", event.value.solution?.cost);
  } else if (event.case === "result" && event.value.solution) {
    console.log(toJsonString(SolutionSchema, event.value.solution));
  }
}
client.close();

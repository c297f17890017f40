import assert from "node:assert/strict";
import { test } from "node:test";
import { BreakSchema, Client, create, errorDetails, ShortfallReason, type ConnectError } from "splitroute";
import { Server, token } from "./server.js";

const server = new Server();
await server.start();
const client = new Client(server.address, { token });

const at = (x: number, y: number) => ({ case: "point" as const, value: { x, y } });
const options = { iterationLimit: 500n };

// One truck that weight, loading and a break keep busy, and an order that it may not serve.
const truck = {
  id: "truck",
  capacity: 10,
  count: 1,
  fixedCost: 100,
  costPerDistance: 2,
  loadLimits: { kg: 1000 },
  skills: ["crane"],
  shift: { end: 60 },
  breaks: [create(BreakSchema, { window: { start: 20, end: 25 }, duration: 10 })],
};
const instance = {
  depots: [{ id: "depot", location: at(0, 0), loadingTime: 10 }],
  customers: [
    {
      id: "mill",
      name: "Old Mill",
      details: { phone: "0123" },
      site: "yard",
      location: at(3, 4),
      demand: 10,
      loads: { kg: 1500 },
      skills: ["crane"],
      windows: [{ start: 0, end: 20 }, { start: 30, end: 90 }],
    },
    { id: "dairy", location: at(1, 0), demand: 2, skills: ["cold"], unservedPenalty: 7 },
  ],
  vehicleTypes: [{ ...truck, maxTrips: 0 }],
};

await test("a day has trips, breaks and reasons", async () => {
  const { solution } = await client.best({ instance, options });
  assert.ok(solution);
  assert.equal(solution.cost, 100 + 2 * 20 + 2 * 7);
  assert.deepEqual(solution.routes.map((route) => route.vehicle), [1, 1]);
  assert.equal(solution.routes.reduce((kg, route) => kg + (route.loads["kg"] ?? 0), 0), 1500);
  assert.deepEqual(solution.routes.flatMap((route) => route.breaks).map((rest) => rest.endTime - rest.startTime), [10]);
  assert.deepEqual(solution.unserved.map((left) => [left.customerId, left.reason, left.proven]), [["dairy", ShortfallReason.NO_SKILL, true]]);
  assert.deepEqual((await client.check({ instance, solution })).verdict.value, solution);
});

await test("a trip of a plan can be locked", async () => {
  const lockedRoutes = (await client.best({ instance, options })).solution?.routes.slice(0, 1) ?? [];
  const routes = (await client.best({ instance: { ...instance, lockedRoutes, now: 35 }, options })).solution?.routes ?? [];
  assert.deepEqual(routes.map((route) => route.locked), [true, false]);
  assert.deepEqual(routes[0]?.visits, lockedRoutes[0]?.visits);
  assert.ok((routes[1]?.startTime ?? 0) >= 35);
});

await test("no trips given is one, and zero is any", async () => {
  await assert.rejects(
    client.best({ instance: { ...instance, vehicleTypes: [truck] }, options }),
    (error: ConnectError) => errorDetails(error).reason === "INFEASIBLE",
  );
});

client.close();
await server.remove();

// The form that turns a file into a job.

import { call, describe, pause, post } from "./api.js";
import { byId, notify } from "./dom.js";
import { jobAddress } from "./job-list.js";
import { count, engines, number, rules } from "./words.js";

/** @import { Instance } from "./types.js" */

/** @type {File | undefined} */
let file;
/** @type {Promise<Instance | undefined>} the file as last read */
let instance = Promise.resolve(undefined);
let reading = new AbortController();

/** @param {File | undefined} chosen */
function choose(chosen) {
  if (!chosen) return;
  // What was said of one file does not hold for the next.
  if (file && file.name !== chosen.name) for (const field of byId("reading").elements) field.value = "";
  file = chosen;
  location.hash = "";
  show(file.name, "Reading…");
  reread(0);
}

/** @param {number} delay in milliseconds, in which the user may go on typing */
function reread(delay) {
  reading.abort();
  reading = new AbortController();
  const { signal } = reading;
  instance = pause(delay).then(() => file && read(file, signal));
}

/**
 * Has the server read a file, and shows what it made of it.
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<Instance | undefined>}
 */
async function read(file, signal) {
  const query = new URLSearchParams({ name: file.name });
  for (const field of byId("reading").elements) query.set(field.name, field.value.trim());
  try {
    /** @type {{instance: Instance, notes: string[] | null}} */
    const { instance, notes } = await (await post(`files/instance?${query}`, file, signal)).json();
    const customers = instance.customers ?? [];
    const demand = customers.reduce((sum, customer) => sum + (customer.demand ?? 0), 0);
    const capacities = (instance.vehicleTypes ?? []).map((type) => number(type.capacity)).join(", ");
    show(file.name, `${count(customers.length, "customer")} · total demand ${number(demand)} · capacity ${capacities}`, notes ?? []);
    byId("solve").disabled = false;
    return { ...instance, name: instance.name || file.name };
  } catch (error) {
    if (signal.aborted) return undefined;
    const hint = describe(error).includes(" --") ? " The fields below stand for the flags of the same names." : "";
    show(file.name, `The file cannot be used as it is.${hint}`, [], describe(error));
    byId("solve").disabled = true;
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {string} detail
 * @param {string[]} [notes]
 * @param {string} [error]
 */
function show(name, detail, notes = [], error = "") {
  byId("chosen").textContent = name;
  byId("chosen-detail").textContent = detail;
  notify(byId("compose-notes"), notes.join("\n"));
  notify(byId("compose-error"), error);
}

async function solve() {
  byId("solve").disabled = true;
  const request = {
    instance: await instance,
    options: {
      timeLimit: `${byId("seconds").valueAsNumber.toFixed(3)}s`,
      threads: byId("threads").valueAsNumber,
      engine: byId("engine").value || undefined,
      split: { rule: byId("rule").value },
    },
  };
  if (!request.instance) return;
  try {
    const { job } = await call("CreateJob", request);
    notify(byId("compose-error"), "");
    location.hash = jobAddress(job.id);
  } finally {
    byId("solve").disabled = false;
  }
}

async function useExample() {
  const response = await post("files/example", {});
  choose(new File([await response.blob()], "Example"));
}

/** @param {unknown} error */
const complain = (error) => notify(byId("compose-error"), describe(error));

/** @param {{engines: {engine: string, available?: boolean}[], defaultEngine: string, limits: {maxThreads: number}}} info */
export function offer(info) {
  for (const { engine, available } of info.engines) {
    const option = new Option(engines[engine] ?? engine, engine, false, engine === info.defaultEngine);
    option.disabled = !available;
    byId("engine").add(option);
  }
  byId("threads").max = info.limits.maxThreads;
}

export function startCompose() {
  for (const [rule, name] of Object.entries(rules)) byId("rule").add(new Option(name, rule));

  byId("browse").addEventListener("click", () => byId("file").click());
  byId("example").addEventListener("click", () => useExample().catch(complain));
  byId("reading").addEventListener("input", () => reread(400));
  byId("file").addEventListener("change", () => {
    choose(byId("file").files[0]);
    byId("file").value = ""; // So that the same file, once mended, can be chosen again.
  });
  byId("compose").addEventListener("submit", (/** @type {Event} */ event) => {
    event.preventDefault();
    solve().catch(complain);
  });

  // A file may be dropped anywhere, on any view.
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    choose(event.dataTransfer?.files[0]);
  });
}

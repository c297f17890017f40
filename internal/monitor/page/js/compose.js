// The form that turns files into a job.

import { ApiError, call, describe, post } from "./api.js";
import { byId, notify } from "./dom.js";
import { save } from "./downloads.js";
import { jobAddress } from "./job-list.js";
import { showPicker } from "./picker.js";
import { chip, fill, showPreview } from "./preview.js";
import { Reading } from "./reading.js";
import { engines, rules } from "./words.js";

/** @import { Actions } from "./preview.js" */
/** @import { Preview, ServerInfo } from "./types.js" */

/** How long the user may pause in typing before the files are read again. */
const TYPING_MS = 400;
/** The labels of the fields that fill a request's options. */
const SEARCH_FIELDS = { time_limit: "Seconds", threads: "Threads", engine: "Engine", split: "Splitting" };

const reading = new Reading();
/** @type {Promise<Preview | undefined>} the files as last read */
let latest = Promise.resolve(undefined);
let underWay = new AbortController();
/** Whether the next files are a new day's, and not an addition. */
let isFinished = false;

/** @param {File[]} files */
function bring(files, isExample = false) {
  if (files.length === 0) return;
  if (isFinished || isExample) reading.files = [];
  isFinished = isExample;
  reading.add(files);
  location.hash = "";
  reread();
}

function addFiles() {
  isFinished = false;
  byId("file").click();
}

function reread(delay = 0) {
  underWay.abort();
  underWay = new AbortController();
  const { signal } = underWay;
  byId("compose").ariaBusy = "true";
  showFiles();
  latest = (reading.files.length > 0 ? reading.read(delay, signal) : Promise.resolve(undefined)).then(
    (preview) => show(preview),
    (error) => (signal.aborted ? undefined : show(undefined, describe(error))),
  );
}

function showFiles() {
  /** @param {string} name */
  const remove = (name) => () => {
    reading.remove(name);
    reread();
  };
  fill("chosen", reading.files.map(({ name }) => chip(name, "Remove", remove(name))));
  byId("compose").classList.toggle("has-files", reading.files.length > 0);
}

/** @param {Preview | undefined} preview */
function show(preview, error = "") {
  showFiles();
  showPreview(preview, actions);
  showPicker(preview);
  notify(byId("compose-error"), error);
  byId("more").open ||= [...byId("more").querySelectorAll("[name]")].some((field) => field.value); // Nothing counts unseen.
  byId("recalled").hidden = !preview || !reading.hasRecalled;
  byId("solve").disabled = !preview || preview.questions.length > 0;
  byId("compose").ariaBusy = "false";
  return preview;
}

/** @type {Actions} */
const actions = {
  choose(setting) {
    const field = byId("reading").elements[setting.option];
    if (!setting.value) return field ? goTo(field) : addFiles();
    if (field) field.value = setting.value;
    else reading.choices.push(setting);
    reread();
  },
  chooseKind(table, value) {
    reading.choices = reading.choices.filter(({ kind }) => kind !== table.kind);
    actions.choose({ option: "table", value, caption: "" });
  },
  undo(setting) {
    reading.choices = reading.choices.filter(({ option, value }) => option !== setting.option || value !== setting.value);
    reread();
  },
};

/** @param {HTMLElement} field which may be folded away */
function goTo(field) {
  field.closest("details")?.setAttribute("open", "");
  field.focus();
}

async function solve() {
  byId("solve").disabled = true;
  const preview = await latest;
  if (!preview || preview.questions.length > 0) return;
  const options = {
    timeLimit: `${byId("seconds").valueAsNumber.toFixed(3)}s`,
    threads: byId("threads").valueAsNumber,
    engine: byId("engine").value || undefined,
    split: { rule: byId("rule").value },
  };
  try {
    const { job } = await call("CreateJob", { instance: { ...preview.instance, name: preview.instance.name || preview.main }, options });
    notify(byId("compose-error"), "");
    isFinished = true;
    location.hash = jobAddress(job.id);
  } finally {
    byId("solve").disabled = false;
  }
}

/** @param {string} name */
const example = async (name) => (await post(`files/example?name=${name}`, {})).blob();

/** @param {string} name */
const useExample = async (name) => bring([new File([await example(name)], `${name}.json`)], true);

/** @param {unknown} error */
function complain(error) {
  const faults = (error instanceof ApiError ? error.faults : []).map(({ field, description }) => {
    const [, label = field] = Object.entries(SEARCH_FIELDS).find(([option]) => field.startsWith(`options.${option}`)) ?? [];
    return `${label}: ${description}`;
  });
  notify(byId("compose-error"), faults.join("\n") || describe(error));
}

/** @param {ServerInfo} info */
export function offer({ engines: known, defaultEngine, limits, roadProfiles = [] }) {
  for (const { engine, available } of known) {
    const option = new Option(engines[engine] ?? engine, engine, false, engine === defaultEngine);
    option.disabled = !available;
    byId("engine").add(option);
  }
  byId("threads").max = limits.maxThreads;
  for (const { name, description } of roadProfiles) byId("roads").add(new Option(description ? `${name}: ${description}` : name, name));
  byId("roads").closest("label").hidden = roadProfiles.length === 0;
}

export function startCompose() {
  for (const [rule, name] of Object.entries(rules)) byId("rule").add(new Option(name, rule));

  byId("browse").addEventListener("click", () => byId("file").click());
  byId("add").addEventListener("click", addFiles);
  byId("example").addEventListener("click", () => useExample("flour").catch(complain));
  byId("example-day").addEventListener("click", () => useExample("day").catch(complain));
  byId("template").addEventListener("click", () => example("template").then((book) => save(book, "splitroute template.xlsx"), complain));
  byId("forget").addEventListener("click", () => {
    reading.forget();
    reread();
  });
  byId("reading").addEventListener("input", () => reread(TYPING_MS));
  byId("file").addEventListener("change", () => {
    bring([...byId("file").files]);
    byId("file").value = ""; // So that the same file, once mended, can be chosen again.
  });
  byId("compose").addEventListener("submit", (/** @type {Event} */ event) => {
    event.preventDefault();
    solve().catch(complain);
  });

  // Files may be dropped anywhere, on any view.
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    bring([...(event.dataTransfer?.files ?? [])]);
  });
}

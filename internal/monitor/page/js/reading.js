// The files that the user has brought, what the user has said of them, and how the server reads them.

import { pause, post } from "./api.js";
import { byId } from "./dom.js";
import { forget, headersOf, recall, remember } from "./memory.js";

/** @import { Preview, Setting } from "./types.js" */

const SPREADSHEET = /\.(csv|tsv|txt|xlsx)$/i;

/** @returns {(HTMLInputElement | HTMLSelectElement)[]} */
const fields = () => [...byId("reading").elements];

export class Reading {
  /** @type {File[]} newest first */
  files = [];
  /** @type {Setting[]} what was chosen in the preview, which no field holds */
  choices = [];
  /** @type {Preview | undefined} */
  preview;
  /** Whether some of what is said of the files comes from an earlier day. */
  hasRecalled = false;
  /** @type {File[]} the files that were brought since the last reading */
  #added = [];
  /** @type {Set<string>} the headers whose choices have been looked up */
  #known = new Set();

  /** @param {File[]} files which join the others, or take the place of those that hold the same */
  add(files) {
    this.#added = files;
    this.files = [...files, ...this.files.filter(({ name }) => !files.some((file) => file.name === name))];
    this.#startOver();
  }

  /** @param {string} name */
  remove(name) {
    this.files = this.files.filter((file) => file.name !== name);
    this.#startOver();
  }

  /** Choices are about particular tables. Those that still apply are remembered. */
  #startOver() {
    [this.choices, this.hasRecalled] = [[], false];
    this.#known.clear();
  }

  forget() {
    for (const table of this.preview?.tables ?? []) forget(table);
    for (const field of fields()) field.value = "";
    [this.choices, this.hasRecalled] = [[], false];
  }

  /**
   * Has the server read the files, and again for as long as that shows something to change.
   * @param {number} delay in milliseconds, in which the user may go on typing
   * @param {AbortSignal} signal
   * @returns {Promise<Preview>}
   */
  async read(delay, signal) {
    await pause(delay);
    for (;;) {
      /** @type {Preview} */
      const preview = await (await post("files/instance", this.#form(), signal)).json();
      signal.throwIfAborted();
      this.choices = preview.choices;
      if (this.#dropReplaced(preview)) continue;
      const before = this.preview;
      this.preview = preview;
      if ([clearOutdated(before, preview), this.#recall(preview)].includes(true)) continue;
      remember(preview, Object.fromEntries(fields().filter(({ value }) => value).map(({ name, value }) => [name, value])));
      return preview;
    }
  }

  #form() {
    const form = new FormData();
    for (const file of this.files) form.append("file", file);
    for (const { name, value } of fields()) form.append(name, value);
    for (const { option, value } of this.choices) form.append(option, value);
    return form;
  }

  /**
   * Lets go of the files that newer ones have put out of use.
   * @param {Preview} preview
   * @returns {boolean} whether there were any
   */
  #dropReplaced(preview) {
    const [added, count] = [this.#added, this.files.length];
    this.#added = [];
    if (added.length === 0) return false;
    // What adds nothing and is no spreadsheet is an instance in itself.
    const standsAlone = added.every(({ name }) => isUnused(preview, name) && !SPREADSHEET.test(name));
    this.files = standsAlone ? added : this.files.filter((file) => added.includes(file) || !isUnused(preview, file.name));
    return this.files.length < count;
  }

  /**
   * Takes up what was chosen on an earlier day for tables with the same headers.
   * @param {Preview} preview
   * @returns {boolean} whether that changed anything
   */
  #recall(preview) {
    let changed = false;
    for (const table of preview.tables) {
      if (!table.columns || this.#known.has(headersOf(table))) continue;
      this.#known.add(headersOf(table));
      const { choices, values } = recall(preview, table);
      const toFill = fields().filter((field) => !field.value && values[field.name] && !isStated(preview, field));
      for (const field of toFill) field.value = values[field.name];
      this.choices = [...choices, ...this.choices];
      changed ||= choices.length + toFill.length > 0;
    }
    this.hasRecalled ||= changed;
    return changed;
  }
}

/**
 * @param {Preview} preview
 * @param {string} name of a file
 */
const isUnused = ({ tables }, name) => tables.some(({ file, sheet, kind }) => file === name && !sheet && kind === "ignore");

/**
 * Whether a table states what a field would override, as a fleet does the capacity.
 * @param {Preview} preview
 * @param {HTMLElement} field
 */
const isStated = ({ tables }, field) => tables.some(({ kind }) => kind === field.dataset.statedBy);

/** @param {Preview} preview */
function identity({ tables, main }) {
  const orders = tables.find(({ kind, columns }) => kind === "orders" && columns);
  return orders ? headersOf(orders) : main;
}

/**
 * Empties the fields that were about other orders, or that a new table speaks of.
 * @param {Preview | undefined} before
 * @param {Preview} now
 * @returns {boolean} whether any held something
 */
function clearOutdated(before, now) {
  if (!before) return false;
  const isOther = before.main !== now.main && identity(before) !== identity(now);
  const outdated = fields().filter((field) => field.value && (isOther || (isStated(now, field) && !isStated(before, field))));
  for (const field of outdated) field.value = "";
  return outdated.length > 0;
}

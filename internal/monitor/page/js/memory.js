// Keeps in the browser what was chosen for a table, under its headers, for the next day's file.

/** @import { Preview, Setting, Table } from "./types.js" */

/** @typedef {{choices: Setting[], values: Record<string, string>}} Memory whose values are those of the fields, by name */

/** @param {Table} table */
export const headersOf = ({ kind, columns = [] }) => JSON.stringify([kind, ...columns.map(({ header }) => header)]);

/** @param {Table} table */
const keyOf = (table) => `splitroute choices ${headersOf(table)}`;

/**
 * Each table keeps the roles of its columns. The orders also keep the fields, and what the
 * other tables hold. A choice of rows is not kept, since it tends to be of a date.
 * @param {Preview} preview
 * @param {Record<string, string>} values
 */
export function remember({ tables, choices }, values) {
  for (const table of tables.filter(({ columns }) => columns)) {
    const isOrders = table.kind === "orders";
    /** @type {Memory} */
    const memory = { choices: choices.filter(({ option, kind }) => kind === table.kind || (isOrders && option === "table")), values: isOrders ? values : {} };
    if (memory.choices.length + Object.keys(memory.values).length === 0) forget(table);
    else attempt(() => localStorage.setItem(keyOf(table), JSON.stringify(memory)));
  }
}

/**
 * @param {Preview} preview
 * @param {Table} table
 * @returns {Memory} without what it says of files and sheets that are not there today
 */
export function recall({ tables }, table) {
  /** @type {Memory} */
  const { choices, values } = attempt(() => JSON.parse(localStorage.getItem(keyOf(table)) ?? "")) ?? { choices: [], values: {} };
  const possible = new Set(tables.flatMap(({ kinds }) => kinds.map(({ value }) => value)));
  return { choices: choices.filter(({ option, value }) => option !== "table" || possible.has(value)), values };
}

/** @param {Table} table */
export const forget = (table) => attempt(() => localStorage.removeItem(keyOf(table)));

/**
 * Storage may be full, forbidden or empty, and the page works without it.
 * @template T
 * @param {() => T} use
 */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

// Shows how the files were read, with a way to change each guess.

import { byId, el, setText } from "./dom.js";
import { count, number } from "./words.js";

/** @import { Column, ListEntry, Preview, Remark, Setting, Table } from "./types.js" */

/**
 * @typedef {object} Actions
 * @property {(setting: Setting) => void} choose
 * @property {(table: Table, value: string) => void} chooseKind
 * @property {(setting: Setting) => void} undo
 */

/**
 * @param {Preview | undefined} preview
 * @param {Actions} actions
 */
export function showPreview(preview, actions) {
  const { tables = [], questions = [], notes = [], choices = [] } = preview ?? {};
  const focused = document.activeElement?.id;
  fill("questions", questions.map((question) => remarkItem(question, actions)));
  fill("compose-notes", notes.map((note) => remarkItem(note, actions)));
  fill("choices", choices.map((choice) => chip(choice.caption, "Undo", () => actions.undo(choice))));
  fill("tables", tables.map((table, i) => tableCard(table, `table-${i}`, actions)));
  // The lists are new, and one of them may just have been used from the keyboard.
  if (focused?.startsWith("table-")) byId(focused)?.focus({ preventScroll: true });
  setText(byId("chosen-detail"), preview ? summary(preview) : "");
}

/**
 * @param {string} id
 * @param {HTMLElement[]} children
 */
export function fill(id, children) {
  byId(id).replaceChildren(...children);
  byId(id).hidden = children.length === 0;
}

/**
 * @param {string} caption
 * @param {() => void} action
 */
function button(caption, action) {
  const made = Object.assign(el("button", caption), { type: "button" });
  made.addEventListener("click", action);
  return made;
}

/**
 * A label with a cross that takes it away.
 * @param {string} label
 * @param {string} verb for the cross
 * @param {() => void} remove
 */
export const chip = (label, verb, remove) =>
  el("li.chip", el("bdi.clip", label), Object.assign(button("×", remove), { title: verb, ariaLabel: `${verb} ${label}` }));

/**
 * @param {Remark} remark
 * @param {Actions} actions
 */
function remarkItem({ text, advised = [] }, { choose }) {
  return el("li", el("p", text), el("span.actions", ...advised.map((setting) => button(setting.caption, () => choose(setting)))));
}

/** @param {Preview} preview */
function summary({ instance: { customers = [], depots = [], vehicleTypes = [] }, totals }) {
  if (customers.length === 0) return "";
  const vehicles = vehicleTypes.reduce((sum, { count = Infinity }) => sum + count, 0);
  const fleet = `${vehicles < Infinity ? count(vehicles, "vehicle") : "vehicles"} of capacity ${[...new Set(vehicleTypes.map(({ capacity = 0 }) => number(capacity)))].slice(0, 5).join(", ")}`;
  const amounts = totals.map(({ measure, ordered, capacity }) => `${number(ordered)} ${measure === "demand" ? "ordered" : measure}${capacity ? ` against room for ${number(capacity)}` : ""}`);
  return [count(customers.length, "order"), ...amounts, count(depots.length, "depot"), vehicleTypes.length > 0 ? fleet : "no vehicles"].join(" · ");
}

/**
 * @param {ListEntry[]} entries
 * @param {string} chosen the name of one of them, or else what to show until one is
 * @param {{id: string, ariaLabel: string}} identity
 * @param {(value: string) => void} onChange
 */
function list(entries, chosen, identity, onChange) {
  const select = Object.assign(document.createElement("select"), identity);
  if (!entries.some(({ name }) => name === chosen)) select.add(Object.assign(new Option(chosen, "", true, true), { disabled: true }));
  for (const { name, label, value } of entries) select.add(new Option(label, value, name === chosen, name === chosen));
  select.addEventListener("change", () => onChange(select.value));
  return select;
}

/**
 * @param {Table} table
 * @param {string} id
 * @param {Actions} actions
 */
function tableCard(table, id, { choose, chooseKind }) {
  const { file, sheet, kind, kinds, rows, columns } = table;
  const name = sheet ? `${file} · ${sheet}` : file;
  const kindList = list(kinds, kind, { id, ariaLabel: `What ${name} holds` }, (value) => chooseKind(table, value));
  const card = el("section.card", el("h2", el("bdi.clip", name), el("small", columns ? count(rows, "row") : ""), kindList));
  if (!columns) return card;

  /** @type {(column: Column, i: number) => HTMLElement} */
  const row = ({ header, role, roles, unit, values = [], unsure }, i) => {
    const title = header || "No header";
    // An open question must not look settled, and "not used" must be there to choose.
    const roleList = list(roles, unsure && role === "ignore" ? "Choose a role" : role, { id: `${id}-${i}`, ariaLabel: `Role of ${title}` }, (value) => choose({ option: "column", value, caption: "" }));
    const cells = [el("bdi", title), roleList, unit, el("span.faint", ...values.map((value) => el("bdi.value", value)))];
    return el(unsure ? "tr.unsure" : role === "ignore" ? "tr.faint" : "tr", ...cells.map((cell) => el("td.text", cell)));
  };
  const titles = ["Column", "Role", "Unit", "First values"].map((title) => el("th.text", title));
  card.append(el("div.columns", el("table", el("thead", el("tr", ...titles)), el("tbody", ...columns.map(row)))));
  return card;
}

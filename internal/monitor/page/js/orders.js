// How orders are divided: among the plan's vehicles, and into a rule's pieces.

import { byId, el, fitAmounts, percent, setText, styled } from "./dom.js";
import { reveal } from "./map.js";
import { labelOf } from "./problem.js";
import { Rows } from "./rows.js";
import { enumWords, number, rules } from "./words.js";

/** @import { Plan } from "./plan.js" */
/** @import { Place, Problem } from "./problem.js" */
/** @import { SplitReport } from "./types.js" */

/** More parts than this are too thin to see. */
const MOST_PARTS = 100;

/** @type {Place | undefined} */
let picked;

/** @param {Place | undefined} place */
function pick(place) {
  picked = place;
  reveal(place);
}

/** @type {Rows<Place>} */
const shared = new Rows(byId("shared"), pick);
/** @type {Rows<{place: Place, quantities: number[]}>} */
const pieces = new Rows(byId("pieces"), (order) => pick(order?.place));

/**
 * @param {Place} place
 * @param {{quantity: number, color?: string}[]} parts
 */
function orderCells({ site }, parts) {
  const { demand = 0 } = site;
  const spans = parts.slice(0, MOST_PARTS).map(({ quantity, color = "" }) => {
    const label = number(quantity);
    const span = el("span", quantity / demand > 0.045 * label.length ? label : "");
    span.title = label;
    return styled(span, { width: percent(quantity / demand), "--color": color });
  });
  return [el("bdi.name.clip", labelOf(site)), el("span.bar.labelled", ...spans), el("span.amount.clip", number(demand))];
}

/** @param {Plan} plan */
export function showShared(plan) {
  /** @param {Place} place */
  const parts = (place) => plan.stopsAt(place).map(({ visit, vehicle }) => ({ quantity: visit.quantity, color: vehicle.color }));
  byId("no-shared").hidden = plan.shared.length > 0;
  fitAmounts(byId("shared"), plan.shared.map(({ site }) => number(site.demand ?? 0)));
  shared.show(plan.shared, (place) => orderCells(place, parts(place)), picked);
}

/**
 * @param {Problem} problem
 * @param {SplitReport} [report]
 */
export function showSplit(problem, report) {
  const cut = (report?.pieces ?? [])
    .filter(({ quantities }) => quantities.length > 1)
    .map(({ customerId, quantities }) => ({ place: /** @type {Place} */ (problem.customers.get(customerId)), quantities }));
  fitAmounts(byId("pieces"), cut.map(({ place }) => number(place.site.demand ?? 0)));
  pieces.show(cut, ({ place, quantities }) => orderCells(place, quantities.map((quantity) => ({ quantity }))));
  setText(byId("split-rule"), report ? ruleOf(report) : "");
  setText(byId("split-summary"), report ? verdictOn(report) : "No pieces have been fixed in advance. Without a named rule, the search divides each order as it sees fit.");
}

/** @param {SplitReport} report */
function ruleOf({ rule, maxTrucks, threshold = 0 }) {
  const name = rules[rule] ?? enumWords(rule);
  return rule === "SPLIT_RULE_LOSSLESS" ? `${name} · k̄ = ${maxTrucks} · q = ${threshold}` : name;
}

/** @param {SplitReport} report */
function verdictOn({ size, fullSize, lossless, losses = [] }) {
  const verdict = lossless ? "No best plan is lost by this split." : "This split may lose the best plan:";
  return [`The problem has size ${number(size)}, against ${number(fullSize)} when fully lossless. ${verdict}`, ...losses].join("\n");
}

// The one tooltip, and what it says of a place.

import { byId, dot, el, styled } from "./dom.js";
import { number } from "./words.js";

/** @import { Plan } from "./plan.js" */
/** @import { Place, Point } from "./problem.js" */

const MOST_STOPS = 8;

/** @type {HTMLElement} */
const tooltip = byId("tooltip");

/**
 * @param {Point} at in the window
 * @param {HTMLElement[]} lines
 */
export function showTooltip({ x, y }, lines) {
  tooltip.replaceChildren(...lines);
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = styled(tooltip, { left: "0" });
  const left = Math.max(8, Math.min(x + 14, document.documentElement.clientWidth - width - 8));
  const top = y + 14 + height < innerHeight ? y + 14 : y - 14 - height;
  styled(tooltip, { left: `${left}px`, top: `${top}px` });
}

export function hideTooltip() {
  tooltip.hidden = true;
}

addEventListener("scroll", hideTooltip, { capture: true, passive: true });

/**
 * @param {Plan} plan
 * @param {Place} place
 * @returns {HTMLElement[]}
 */
export function describePlace(plan, place) {
  const { problem } = plan;
  const { site } = place;
  const stops = plan.stopsAt(place);
  const facts = [problem.depots.get(site.id) === place ? "Depot" : `Wants ${number(site.demand ?? 0)}`];
  if (site.window) facts.push(problem.window(site));
  const lines = [el("strong", site.id), el("div.faint", facts.join(" · "))];
  for (const { vehicle, visit } of stops.slice(0, MOST_STOPS)) {
    const when = problem.hasWindows ? ` at ${problem.time(visit.startTime)}` : "";
    lines.push(el("div", dot(vehicle.color), `${vehicle.name} brings ${number(visit.quantity)}${when}`));
  }
  if (stops.length > MOST_STOPS) lines.push(el("div.faint", `and ${number(stops.length - MOST_STOPS)} more`));
  const short = plan.solution?.unserved?.find((shortfall) => problem.customers.get(shortfall.customerId) === place);
  if (short) lines.push(el("div", `${number(short.quantity)} not delivered`));
  return lines;
}

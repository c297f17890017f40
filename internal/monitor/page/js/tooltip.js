// The one tooltip, and what it says of a place.

import { byId, dot, el, styled } from "./dom.js";
import { labelOf, windowsOf } from "./problem.js";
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
  const loads = Object.entries(site.loads ?? {}).map(([measure, amount]) => `${number(amount)} ${measure}`);
  const facts = [
    labelOf(site) !== site.id && site.id,
    problem.depots.get(site.id) === place ? "Depot" : `Wants ${number(site.demand ?? 0)}`,
    ...loads,
    windowsOf(site).length > 0 && problem.windows(site),
    site.releaseTime && `ready at ${problem.time(site.releaseTime)}`,
    site.skills && `needs ${site.skills.join(", ")}`,
  ];
  const lines = [el("strong", labelOf(site)), el("div.faint", facts.filter(Boolean).join(" · "))];
  for (const [name, detail] of Object.entries(site.details ?? {})) if (/add?res|street|note|comment|remark/i.test(name)) lines.push(el("div.faint.clip", detail));
  for (const { vehicle, trip, visit } of stops.slice(0, MOST_STOPS)) {
    const who = vehicle.trips.length > 1 ? `${vehicle.name}, trip ${trip.number},` : vehicle.name;
    const when = plan.isTimed ? ` at ${problem.time(visit.startTime)}` : "";
    lines.push(el("div", dot(vehicle.color), `${who} brings ${number(visit.quantity)}${when}`));
  }
  if (stops.length > MOST_STOPS) lines.push(el("div.faint", `and ${number(stops.length - MOST_STOPS)} more`));
  const short = plan.shortfalls.get(place);
  if (short) lines.push(el("div", `${number(short.quantity)} not delivered. ${short.explanation ?? ""}`));
  return lines;
}

// The orders that are left or short, and why.

import { byId, el, notify, setText } from "./dom.js";
import { reveal } from "./map.js";
import { labelOf } from "./problem.js";
import { count, number } from "./words.js";

/** @import { JobState } from "./job-state.js" */
/** @import { Place } from "./problem.js" */
/** @import { Shortfall } from "./types.js" */

const MOST_ROWS = 200;

byId("left-link").addEventListener("click", () => byId("left-card").scrollIntoView({ block: "nearest" }));

/** @param {JobState} state */
export function showLeft({ outcome, problem }) {
  const shortfalls = outcome.unplanned ?? outcome.solution?.unserved ?? [];
  byId("left-card").hidden = shortfalls.length === 0;
  notify(byId("left-link"), shortfalls.length > 0 ? `${number(shortfalls.length)} not delivered` : "");
  setText(byId("left-title"), outcome.solution ? "Not delivered" : "Left out of the closest attempt");
  setText(byId("left-count"), count(shortfalls.length, "order"));
  const rows = shortfalls.slice(0, MOST_ROWS).map((short) => row(short, /** @type {Place} */ (problem.customers.get(short.customerId))));
  byId("left").replaceChildren(el("tbody", ...rows));
  const unlisted = shortfalls.length - rows.length;
  notify(byId("left-more"), unlisted > 0 ? `And ${number(unlisted)} more, which a download lists.` : "");
}

/**
 * @param {Shortfall} short
 * @param {Place} place
 */
function row({ quantity, reason, proven, explanation = "" }, place) {
  const name = el("button.link", el("bdi", labelOf(place.site)));
  name.addEventListener("click", () => {
    byId("map-card").scrollIntoView({ block: "nearest" });
    reveal(place);
  });
  const certainty = el("span.state", reason ? (proven ? "Proven" : "Not proven") : "");
  certainty.title = proven ? "This holds for every best plan." : "This is what the search found. A longer one may do better.";
  certainty.dataset.state = certainty.textContent ?? "";
  return el("tr", el("td.text", name), el("td", `${number(quantity)} of ${number(place.site.demand ?? 0)}`), el("td.prose", explanation), el("td", certainty));
}

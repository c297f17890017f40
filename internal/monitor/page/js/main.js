// Shows the view that the address names: "#job=ID", or else the form.

import { startCompose } from "./compose.js";
import { byId } from "./dom.js";
import { markCurrent, pollJobs } from "./job-list.js";
import { showJob } from "./job-view.js";

function route() {
  const id = new URLSearchParams(location.hash.slice(1)).get("job") ?? "";
  byId("compose").hidden = Boolean(id);
  byId("job").hidden = !id;
  document.title = "splitroute";
  markCurrent(id);
  showJob(id);
}

addEventListener("hashchange", () => {
  route();
  document.querySelector(/** @type {"h1"} */ ("main > :not([hidden]) h1"))?.focus();
});
route();
startCompose();
pollJobs();

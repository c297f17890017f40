// Shows the view that the address names: "#job=ID", or else the form.

import { call, pause, post } from "./api.js";
import { offer, startCompose } from "./compose.js";
import { byId } from "./dom.js";
import { markCurrent, pollJobs } from "./job-list.js";
import { showJob } from "./job-view.js";
import { useTiles } from "./tiles.js";

function route() {
  const id = new URLSearchParams(location.hash.slice(1)).get("job") ?? "";
  byId("compose").hidden = Boolean(id);
  byId("job").hidden = !id;
  document.title = "splitroute";
  markCurrent(id);
  showJob(id);
}

/** Learns what the server offers, once it answers. */
async function greet() {
  const ask = () => Promise.all([call("GetServerInfo", {}), post("files/settings", {}).then((response) => response.json())]);
  let answers;
  while (!(answers = await ask().catch(() => null))) await pause(1000);
  const [info, { tiles }] = answers;
  offer(info);
  if (tiles) useTiles(tiles);
}

addEventListener("hashchange", () => {
  route();
  document.querySelector(/** @type {"h1"} */ ("main > :not([hidden]) h1"))?.focus();
});
route();
startCompose();
greet();
pollJobs();

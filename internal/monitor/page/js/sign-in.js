// Asks for the API's bearer token, and keeps it for as long as the tab is open.

import { byId } from "./dom.js";

const KEY = "splitroute token";

/** @type {HTMLDialogElement} */
const dialog = byId("sign-in");

export const savedToken = () => sessionStorage.getItem(KEY) ?? "";

dialog.addEventListener("submit", () => {
  sessionStorage.setItem(KEY, byId("token").value.trim());
  byId("token").value = "";
});

/**
 * Waits until there may be a better token than the one that was refused.
 * @param {string} refused
 * @returns {Promise<unknown>}
 */
export async function askForToken(refused) {
  if (savedToken() !== refused) return;
  byId("sign-in-why").textContent = refused ? "The server refused that token." : "This server needs a token.";
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
}

// Asks for an API key when the server wants one. The key lives in memory only.

import { byId } from "./dom.js";

const form = byId("key-form");
const input = byId("key");
const waiting = [];
let key = "";
let focusedBefore = null;

export const currentKey = () => key;

/** Resolves when there is a key to try in place of the `refused` one. */
export function askForKey(refused, signal) {
  if (refused !== key) return Promise.resolve();
  byId("key-error").textContent = refused ? "The server refused that key. Check it and retry." : "";
  if (form.hidden) focusedBefore = document.activeElement;
  form.hidden = false;
  input.select();
  input.focus();
  return new Promise((resolve, reject) => {
    waiting.push(resolve);
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = input.value.trim();
  if (!/^[ -~]+$/.test(typed)) {
    byId("key-error").textContent = "Enter the key: plain letters, digits and punctuation.";
    return;
  }
  key = typed;
  form.hidden = true;
  focusedBefore?.focus();
  for (const resume of waiting.splice(0)) resume();
});

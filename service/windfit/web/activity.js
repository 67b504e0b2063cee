// The bar at the foot of the window: what the page is doing, with its progress and Cancel.

import { byId } from "./dom.js";

const [status, progress, cancel] = ["run-status", "progress", "cancel"].map(byId);
const NOTE_MS = 5000;

let running = null;
let focusedBefore = null;
let noteTimer;

export const isWorking = () => running !== null;

export function say(text) {
  clearTimeout(noteTimer);
  status.textContent = text;
}

export function sayBriefly(text) {
  say(text);
  noteTimer = setTimeout(() => say(""), NOTE_MS);
}

/** Whatever is still under way answers an older question, so it is stopped. */
export function startWork(text = "") {
  running?.abort();
  const own = (running = new AbortController());
  if (document.activeElement !== cancel) focusedBefore = document.activeElement;
  byId("unapplied").hidden = true;
  show(text);
  return {
    signal: own.signal,
    isReplaced: () => running !== own,
    onProgress({ done, total }) {
      // The first task reads the file, before the number of fits is known.
      if (total > 1) Object.assign(progress, { max: total, value: done });
    },
    end() {
      if (running !== own) return;
      running = null;
      show("");
      if (own.signal.aborted) sayBriefly("Cancelled.");
    },
  };
}

function show(text) {
  const hadFocus = document.activeElement === cancel;
  progress.removeAttribute("value");
  progress.hidden = cancel.hidden = !text;
  say(text);
  if (hadFocus && !text) focusedBefore?.focus({ preventScroll: true });
}

cancel.addEventListener("click", () => running?.abort());

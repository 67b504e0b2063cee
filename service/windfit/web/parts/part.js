// A part of the page shows either its results, or one line that says why there are none.

import { byId, fill, html } from "../dom.js";
import { problemText } from "../messages/problems.js";

const reasonOf = (part) => byId(part).querySelector(".reason");

/** Call this before drawing, since a chart takes its width from the page. */
export function open(part, remark = "") {
  byId(part).classList.add("filled");
  byId(part).removeAttribute("aria-busy");
  reasonOf(part).textContent = remark;
}

/** `reason` is a sentence or an error. */
export function explain(part, reason) {
  byId(part).classList.remove("filled");
  byId(part).removeAttribute("aria-busy");
  reasonOf(part).replaceChildren(...(reason instanceof Error ? problemText(reason) : [reason]));
}

/** Dims the `parts` whose new results are on their way. */
export function markStale(parts) {
  for (const element of document.querySelectorAll(".part")) {
    if (parts.includes(element.id)) element.setAttribute("aria-busy", "true");
    else element.removeAttribute("aria-busy");
  }
}

/** Each fact is a name and its text, and may have a note. One without text is left out. */
export function showFacts(id, facts) {
  const item = ([name, text, note]) =>
    html(
      "div",
      {},
      html("dt", {}, name),
      html("dd", {}, text),
      note ? html("dd", { class: "hint" }, note) : null,
    );
  fill(id, facts.filter(([, text]) => text).map(item));
}

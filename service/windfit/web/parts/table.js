// A plain table of figures, which scrolls sideways on a narrow screen.

import { html } from "../dom.js";

const dataCell = (text) => html("td", {}, text);

/** The first cell of each row is its heading. */
export function table(caption, headings, rows) {
  const body = rows.map(([heading, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, heading), cells.map(dataCell)),
  );
  return html(
    "div",
    { class: "scroller", role: "region", "aria-label": caption, tabindex: 0 },
    html(
      "table",
      {},
      html("caption", {}, caption),
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          headings.map((text) => html("th", { scope: "col" }, text)),
        ),
      ),
      html("tbody", {}, body),
    ),
  );
}

// The sortable table of fits, in which the user chooses those to draw.

import { PEN_COUNT, swatch } from "../charts/chart.js";
import { byId, fill, html } from "../dom.js";
import { relevant, warningItems } from "../messages/warnings.js";
import { STATUS_WORDS, counted, familyTitle, fixed, pValue, significant } from "../words.js";
import { showFacts } from "./part.js";
import { scoresFor } from "./scores.js";

const CHOSEN_AT_FIRST = 3;
// tables.css hides the later rows.
const SHOWN_AT_FIRST = 10;
const TIED = { title: "Tied", meaning: "This record cannot tell the fit from the best by AIC." };
const RANK = { title: "Rank", value: (fit) => fit.rank, format: fixed };
const NAME = { title: "Distribution", value: (fit) => familyTitle(fit.distribution) };
const NOTES = { title: "Notes", value: (fit) => relevant(fit.warnings).length };

const isWeibull = ({ distribution }) => distribution === "weibull";

// A phone has room for the rank, the name and the score. The rest goes into a fit's details.
function styleOf(column) {
  if (column === NAME || column === NOTES) return column === NAME ? "name" : "notes";
  return column === RANK || column.isScore ? "score" : "wide";
}

function showAll(isAll) {
  byId("ranking").classList.toggle("short", !isAll);
  byId("show-all").textContent = isAll ? "Show fewer fits" : "Show all the fits";
  byId("show-all").setAttribute("aria-expanded", isAll);
}

byId("show-all").addEventListener("click", () => showAll(byId("ranking").matches(".short")));

export class Ranking {
  #pens = new Map();
  #rows = new Map();
  #sorted = { column: RANK, descending: false };

  /** `onChoose` is given the chosen fits, each with its pen, now and at every change. */
  constructor(fits, scoring, onChoose) {
    Object.assign(this, { fits, scoring, onChoose });
    // The fit with the first pen is always drawn. That is Weibull, unless it failed.
    const drawn = new Set([...fits.filter(isWeibull), ...fits]);
    [...drawn].slice(0, CHOSEN_AT_FIRST).forEach((fit, pen) => this.#pens.set(fit, pen));
    this.hasTies = fits.filter((fit) => fit.tied).length > 1;
    showAll(fits.length <= SHOWN_AT_FIRST);
    byId("show-all").hidden = fits.length <= SHOWN_AT_FIRST;
    this.draw();
  }

  draw() {
    this.scores = scoresFor(this.fits, this.scoring);
    this.columns = [RANK, NAME, ...this.scores, NOTES];
    const sortedBy = this.#sorted.column.title;
    this.#sorted.column = this.columns.find(({ title }) => title === sortedBy) ?? RANK;
    this.headings = this.columns.map((column) => this.#heading(column));
    for (const fit of this.fits) this.#rows.set(fit, this.#rowGroup(fit));
    fill("ranking", html("thead", {}, html("tr", {}, this.headings)));
    const explained = [...(this.hasTies ? [TIED] : []), ...this.scores];
    showFacts(
      "ranking-legend",
      explained.map(({ title, meaning }) => [title, meaning]),
    );
    this.#showOrder();
    this.#showChoice();
  }

  #heading(column) {
    const onclick = () => {
      const again = this.#sorted.column === column;
      this.#sorted = { column, descending: again ? !this.#sorted.descending : !!column.descending };
      this.#showOrder();
    };
    const button = html("button", { type: "button", title: column.meaning, onclick }, column.title);
    return html("th", { scope: "col", class: styleOf(column) }, button);
  }

  #rowGroup(fit) {
    const details = html(
      "tr",
      // Nobody should take the winner without seeing its warnings.
      { class: "details", hidden: fit !== this.fits[0] || NOTES.value(fit) === 0 },
      html("td", { colspan: this.columns.length }, detailsOf(fit, this.scores)),
    );
    const cells = this.columns.map((column) => {
      if (column === NAME) return this.#nameCell(fit);
      const content =
        column === NOTES ? disclosure(fit, details) : column.format(column.value(fit));
      return html("td", { class: styleOf(column) }, content);
    });
    return html("tbody", {}, html("tr", {}, cells), details);
  }

  #nameCell(fit) {
    const onchange = ({ target }) => this.#choose(fit, target);
    const checked = this.#pens.has(fit);
    const isFixed = this.#pens.get(fit) === 0;
    const status = STATUS_WORDS[fit.status];
    return html(
      "th",
      { scope: "row", class: "name" },
      html(
        "label",
        { title: isFixed && "This fit is always drawn." },
        html("input", { type: "checkbox", checked, disabled: isFixed, onchange }),
        html(
          "span",
          {},
          html("span", { class: "title" }, familyTitle(fit.distribution)),
          this.hasTies && fit.tied && [" ", html("span", { class: "tag tied" }, "tied")],
          status && [" ", html("span", { class: "tag" }, status)],
          html("span", { class: "pen" }),
        ),
      ),
    );
  }

  #choose(fit, box) {
    const taken = [...this.#pens.values()];
    const free = [...Array(PEN_COUNT).keys()].find((pen) => !taken.includes(pen));
    if (box.checked && free === undefined) {
      box.checked = false;
      byId("ranking-error").textContent = `At most ${PEN_COUNT} fits can be drawn. Untick one.`;
      return;
    }
    if (box.checked) this.#pens.set(fit, free);
    else this.#pens.delete(fit);
    this.#showChoice();
  }

  #showChoice() {
    byId("ranking-error").textContent = "";
    for (const [fit, rows] of this.#rows) {
      const pen = this.#pens.get(fit);
      rows.querySelector(".pen").replaceChildren(pen === undefined ? "" : swatch(pen));
    }
    const chosen = this.fits.filter((fit) => this.#pens.has(fit));
    this.onChoose(chosen.map((fit) => ({ fit, pen: this.#pens.get(fit) })));
  }

  #showOrder() {
    const { column, descending } = this.#sorted;
    for (const heading of this.headings) heading.removeAttribute("aria-sort");
    const heading = this.headings[this.columns.indexOf(column)];
    heading?.setAttribute("aria-sort", descending ? "descending" : "ascending");
    const rows = sorted(this.fits, column, descending).map((fit) => this.#rows.get(fit));
    byId("ranking").append(...rows);
  }
}

/** Fits that lack the figure come last in either direction. */
function sorted(fits, { value, order = (same) => same }, descending) {
  const key = (fit) => order(value(fit)) ?? null;
  const known = fits.filter((fit) => key(fit) !== null);
  known.sort((a, b) => (descending ? -1 : 1) * ((key(a) > key(b)) - (key(a) < key(b))));
  return [...known, ...fits.filter((fit) => key(fit) === null)];
}

function disclosure(fit, details) {
  const count = NOTES.value(fit);
  const text = count ? counted(count, "warning") : "Details";
  const onclick = ({ currentTarget }) => {
    details.hidden = !details.hidden;
    currentTarget.setAttribute("aria-expanded", !details.hidden);
    if (!details.hidden) details.scrollIntoView({ block: "nearest" });
  };
  const attributes = {
    type: "button",
    class: count ? "link warns" : "link",
    "aria-expanded": String(!details.hidden),
    "aria-label": `${text}: ${familyTitle(fit.distribution)}`,
  };
  return html("button", { ...attributes, onclick }, text);
}

function detailsOf(fit, scores) {
  const intervals = fit.uncertainty?.intervals ?? {};
  const parameters = Object.entries(fit.parameters).map(([name, value]) => {
    const interval = intervals[name]?.map((end) => significant(end)).join(" to ");
    return `${name} ${significant(value)}${interval ? ` (95%: ${interval})` : ""}`;
  });
  if (fit.calm_fraction) parameters.push(`calm fraction ${significant(fit.calm_fraction)}`);
  const figures = scores.map(({ title, value, format }) => `${title} ${format(value(fit))}`);
  return html(
    "div",
    {},
    html("p", {}, html("b", {}, "Parameters. "), parameters.join("; ")),
    html("p", { class: "narrow" }, html("b", {}, "Scores. "), figures.join("; ")),
    fit.tests && pValues(fit.tests),
    fit.rank === null && html("p", {}, "Not ranked: it cannot be compared fairly with the others."),
    html("ul", { class: "warnings" }, warningItems(fit.warnings)),
  );
}

function pValues(tests) {
  const each = Object.entries({ KS: "ks", AD: "ad", "chi-squared": "chi2" }).map(
    ([title, test]) => `${title} ${pValue(tests[test].p_value)}`,
  );
  return html("p", {}, html("b", {}, `P-values, ${tests.p_value_method}. `), each.join("; "));
}

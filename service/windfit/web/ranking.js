// The sortable table of fits, in which the user chooses those to overlay.

import { PEN_COUNT, swatch } from "./chart.js";
import { byId, html } from "./dom.js";
import { warningItems } from "./warnings.js";
import {
  STATUS_WORDS, counted, familyTitle, fixed, pValue, percent, signedPercent, significant,
} from "./words.js";

const CHOSEN_AT_FIRST = 3;
const VERDICTS = { true: "pass", false: "reject" };

const size = (value) => (typeof value === "number" ? Math.abs(value) : null);
const tenths = (value) => fixed(value, 1);
const error = (name) => ({ value: (fit) => fit.wind[name], format: signedPercent, order: size });
const statistic = (test, digits) => ({
  value: (fit) => fit.gof[test].statistic,
  format: (value) => (value >= 1e7 ? significant(value, 3) : fixed(value, digits)),
});

// The first click on a heading puts the best first: the least `order`, or else the least `value`.
// A column with `onlyFor` is shown only when that is the ranking's criterion.
const COLUMNS = [
  { title: "Rank", value: (fit) => fit.rank, format: fixed },
  { title: "Distribution", value: (fit) => familyTitle(fit.distribution), isName: true },
  { title: "Notes", value: (fit) => fit.warnings.length, isNotes: true },
  { title: "ΔAIC", value: (fit) => fit.delta_aic, format: tenths },
  { title: "Weight", value: (fit) => fit.akaike_weight, format: percent, descending: true },
  { title: "AICc", value: (fit) => fit.criteria.aicc, format: tenths, onlyFor: "aicc" },
  { title: "BIC", value: (fit) => fit.criteria.bic, format: tenths },
  { title: "KS", ...statistic("ks", 4) },
  { title: "AD", ...statistic("ad", 2) },
  { title: "CvM", ...statistic("cvm", 3), onlyFor: "cvm" },
  { title: "χ²", ...statistic("chi2", 1), onlyFor: "chi2" },
  { title: "Tests", value: (fit) => VERDICTS[fit.gof.accepted], format: (word) => word ?? "–" },
  { title: "Power error", ...error("power_density_error") },
  { title: "Energy error", ...error("aep_error") },
];

export class Ranking {
  #pens = new Map();
  #rows = new Map();
  #sorted = { column: COLUMNS[0], descending: false };

  /** `onChoose` is given the chosen fits, each with its pen, now and at every change. */
  constructor(fits, rankBy, onChoose) {
    this.fits = fits;
    this.onChoose = onChoose;
    this.columns = COLUMNS.filter(
      ({ onlyFor = rankBy, value }) =>
        onlyFor === rankBy && fits.some((fit) => (value(fit) ?? null) !== null),
    );
    this.headings = this.columns.map((column) => this.#heading(column));
    fits.slice(0, CHOSEN_AT_FIRST).forEach((fit, pen) => this.#pens.set(fit, pen));
    for (const fit of fits) this.#rows.set(fit, this.#rowGroup(fit));
    byId("ranking").replaceChildren(html("thead", {}, html("tr", {}, this.headings)));
    this.#showOrder();
    this.#showChoice();
  }

  #heading(column) {
    const onclick = () => {
      const again = this.#sorted.column === column;
      this.#sorted = { column, descending: again ? !this.#sorted.descending : !!column.descending };
      this.#showOrder();
    };
    const button = html("button", { type: "button", onclick }, column.title);
    return html("th", { scope: "col", class: (column.isName || column.isNotes) && "name" }, button);
  }

  #rowGroup(fit) {
    const details = html(
      "tr",
      // Nobody should take the winner without seeing its warnings.
      { class: "details", hidden: fit !== this.fits[0] || fit.warnings.length === 0 },
      html("td", { colspan: this.columns.length }, detailsOf(fit)),
    );
    const cells = this.columns.map(({ value, format, isName, isNotes }) => {
      if (isName) return this.#nameCell(fit);
      if (isNotes) return html("td", { class: "notes" }, disclosure(fit, details));
      return html("td", {}, format(value(fit)));
    });
    return html("tbody", {}, html("tr", {}, cells), details);
  }

  #nameCell(fit) {
    const onchange = ({ target }) => this.#choose(fit, target);
    const box = html("input", { type: "checkbox", checked: this.#pens.has(fit), onchange });
    const status = STATUS_WORDS[fit.status];
    return html(
      "th",
      { scope: "row", class: "name" },
      html(
        "label",
        {},
        box,
        html("span", { class: "title" }, familyTitle(fit.distribution)),
        html("span", { class: "pen" }),
        status && html("span", { class: "tag" }, status),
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
    byId("ranking").parentElement.scrollTop = 0;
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
  const count = fit.warnings.length;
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

function detailsOf(fit) {
  const intervals = fit.uncertainty?.intervals ?? {};
  const parameters = Object.entries(fit.parameters).map(([name, value]) => {
    const interval = intervals[name]?.map((end) => significant(end)).join(" to ");
    return `${name} ${significant(value)}${interval ? ` (95%: ${interval})` : ""}`;
  });
  if (fit.calm_fraction) parameters.push(`calm fraction ${significant(fit.calm_fraction)}`);
  const tests = Object.entries({ KS: "ks", AD: "ad", "chi-squared": "chi2" }).map(
    ([title, test]) => `${title} ${pValue(fit.gof[test].p_value)}`,
  );
  return html(
    "div",
    {},
    html("p", {}, html("b", {}, "Parameters. "), parameters.join("; ")),
    html("p", {}, html("b", {}, `P-values, ${fit.gof.p_value_method}. `), tests.join("; ")),
    fit.rank === null && html("p", {}, "Not ranked: it cannot be compared fairly with the others."),
    html("ul", { class: "warnings" }, warningItems(fit.warnings)),
  );
}

// The headline figures, above the five parts.

import { byId, fill, html } from "../dom.js";
import { reveal } from "../messages/controls.js";
import { NO_VALUE, capitalised, counted, day, fixed, range, significant } from "../words.js";
import { showFacts } from "./part.js";

const WARNED_PARTS = { record: 1, wind: 2, distribution: 3, climate: 4, extremes: 5 };

/** The main figures of a Weibull fit, each with its interval. `observed` is the sample's own. */
export function headlineFigures({ parameters, wind, uncertainty, unit }) {
  const parameter = (title, name, unit) => {
    const interval = uncertainty?.intervals?.[name];
    return { title, unit, digits: 2, value: parameters[name], interval };
  };
  const figure = (title, name, unit, digits) => {
    const [interval, observed] = [uncertainty?.wind?.[name], wind[`observed_${name}`]];
    return { title, unit, digits, value: wind[name], interval, observed };
  };
  return [
    parameter("Weibull A", "scale", unit),
    parameter("Weibull k", "shape", ""),
    figure("Mean speed", "mean_speed", "m/s", 2),
    figure("Power density", "power_density", "W/m²", 0),
    figure("Annual energy", "aep_mwh", "MWh", 0),
  ];
}

function tile({ title, unit, digits, value, interval }) {
  if (value === undefined) {
    const onclick = () => reveal(byId("power_curve"));
    const offer = html("button", { type: "button", class: "link", onclick }, "Add a power curve");
    return [title, NO_VALUE, offer];
  }
  const note = interval ? `95%: ${range(interval, digits)}` : "No interval";
  return [title, [fixed(value, digits), " ", html("small", {}, unit)], note];
}

function basisOf({ first, last, height, applied = [] }) {
  const period = first && `Measured from ${day(first)} to ${day(last)}`;
  const place = applied.includes("hub_height") ? "carried to" : "at";
  const level = height && `${place} ${significant(height)} m`;
  const longTerm = applied.includes("reference") && "corrected to the long term";
  const basis = [period, longTerm, level].filter(Boolean).join(" · ");
  return basis && capitalised(basis);
}

export function showSummary(origin, weibull, record = {}) {
  byId("summary").hidden = false;
  byId("origin").textContent = origin;
  byId("basis").textContent = basisOf(record);
  showFacts("headline", weibull ? headlineFigures(weibull).map(tile) : []);
}

/** Nobody should take the figures without knowing that there are warnings below. */
export function showWarningCount() {
  const links = Object.entries(WARNED_PARTS).flatMap(([part, number]) => {
    const count = document.querySelectorAll(`.filled #${part}-warnings li`).length;
    const text = `${counted(count, "warning")} in part ${number}`;
    return count ? html("a", { href: `#${part}` }, text) : [];
  });
  const parts = links.flatMap((link, index) => [index ? ", " : "Read before use: ", link]);
  fill("warning-count", parts);
}

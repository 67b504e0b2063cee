// The quantiles and wind figures of the chosen fits, side by side.

import { postJson } from "../api.js";
import { swatch } from "../charts/chart.js";
import { byId, html } from "../dom.js";
import { showProblem } from "../messages/problems.js";
import { table } from "./table.js";
import { familyTitle, fixed, percent, signedPercent, significant } from "../words.js";

const PROBABILITIES = [0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999];

const speed = (value) => fixed(value, 2);
const WIND_ROWS = [
  ["Mean speed (m/s)", "mean_speed", speed],
  ["Most probable speed (m/s)", "most_probable_speed", speed],
  ["Speed of most energy (m/s)", "max_energy_speed", speed],
  ["Power density (W/m²)", "power_density", (value) => fixed(value, 1)],
  ["Observed power (W/m²)", "observed_power_density", (value) => fixed(value, 1)],
  ["Power error", "power_density_error", signedPercent],
];
const ENERGY_ROWS = [
  ["Annual energy (MWh)", "aep_mwh", fixed],
  ["Observed energy (MWh)", "observed_aep_mwh", fixed],
  ["Energy error", "aep_error", signedPercent],
  ["Capacity factor", "capacity_factor", percent],
];

const knownQuantiles = new WeakMap();
let latest = null;

export async function showFigures(chosen) {
  latest = chosen;
  byId("figures-error").textContent = "";
  byId("fit-figures").replaceChildren(windTable(chosen));
  try {
    const columns = await Promise.all(chosen.map(({ fit }) => quantilesOf(fit)));
    if (latest === chosen) byId("quantiles").replaceChildren(quantileTable(chosen, columns));
  } catch (error) {
    if (latest !== chosen) return;
    byId("quantiles").replaceChildren();
    showProblem(error, byId("figures-error"));
  }
}

async function quantilesOf(fit) {
  if (!knownQuantiles.has(fit)) {
    const { distribution, parameters, calm_fraction, unit } = fit;
    const model = { distribution, parameters, calm_fraction, unit };
    const reply = await postJson("quantile", { ...model, probabilities: PROBABILITIES });
    knownQuantiles.set(fit, reply.quantiles);
  }
  return knownQuantiles.get(fit);
}

const headings = (chosen) =>
  chosen.map(({ fit, pen }) =>
    html("span", { class: "fit-heading" }, swatch(pen), familyTitle(fit.distribution)),
  );

function windTable(chosen) {
  const hasEnergy = chosen.some(({ fit }) => typeof fit.wind.aep_mwh === "number");
  const rows = [...WIND_ROWS, ...(hasEnergy ? ENERGY_ROWS : [])].map(([title, name, format]) => [
    title,
    ...chosen.map(({ fit }) => format(fit.wind[name])),
  ]);
  return table("Wind figures", ["Figure", ...headings(chosen)], rows);
}

function quantileTable(chosen, columns) {
  const rows = PROBABILITIES.map((probability, row) => [
    `${significant(100 * probability)}% of the time`,
    ...columns.map((quantiles) => speed(quantiles[row])),
  ]);
  return table(`Quantiles (${chosen[0].fit.unit})`, ["Not exceeded", ...headings(chosen)], rows);
}

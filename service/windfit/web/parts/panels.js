// The four diagnostic panels, drawn from the `plots` of the chosen fits.

import { Chart, legendItem, plot, swatch } from "../charts/chart.js";
import { byId, html } from "../dom.js";
import { counted, familyTitle, significant, smallShare } from "../words.js";

// How far a model may stretch an axis beyond the data before it is cut off.
const HEADROOM = 1.35;

/** `chosen` holds each `fit` with its `pen`, best first. `anyFit` supplies the observations. */
export function showPanels(chosen, anyFit) {
  const { plots, unit } = anyFit;
  const series = chosen.map(({ fit, pen }) => ({ ...fit.plots, pen })).reverse();
  const speed = {
    range: [plots.curves.speed[0], plots.curves.speed.at(-1)],
    label: `Wind speed (${unit})`,
  };
  byId("legend").replaceChildren(
    legendItem("histogram", "Observed"),
    ...chosen.map(({ fit, pen }) => html("li", {}, swatch(pen), familyTitle(fit.distribution))),
  );
  const panels = [
    (width) => density(plots.histogram, series, speed, unit, width),
    (width) => cumulative(plots.empirical, series, speed, width),
    (width) => quantiles(series, speed.range, unit, width),
    (width) => probabilities(series, width),
  ];
  const places = byId("panels").children;
  panels.forEach((draw, index) => plot(places[index], draw));
}

const panel = (title, note, chart) =>
  html(
    "figure",
    {},
    html("figcaption", {}, title, " ", html("span", { class: "hint" }, note)),
    chart.element,
  );

function density(histogram, series, speed, unit, width) {
  const tallestBar = Math.max(...histogram.density);
  const peak = Math.max(tallestBar, ...series.flatMap(({ curves }) => curves.pdf));
  const range = [0, 1.08 * Math.min(peak, HEADROOM * tallestBar)];
  const label = `Density (per ${unit})`;
  const chart = new Chart("Fitted densities over the histogram", speed, { range, label }, width);
  chart.bars(histogram.edges, histogram.density);
  for (const { curves, pen } of series) chart.line(curves.speed, curves.pdf, `pen-${pen}`);
  const leftOut = [
    [histogram.calm_share, "calm"],
    [histogram.open_share, `above ${significant(histogram.edges.at(-1))} ${unit}`],
  ].flatMap(([share, what]) => (share ? `${smallShare(share)} ${what}` : []));
  return panel("Density", leftOut.length ? `${leftOut.join(" and ")}, not drawn` : "", chart);
}

function cumulative(empirical, series, speed, width) {
  const probability = { range: [0, 1.02], label: "Probability of not exceeding" };
  const chart = new Chart("Observed and fitted probabilities", speed, probability, width);
  for (const { curves, pen } of series) chart.line(curves.speed, curves.cdf, `pen-${pen}`);
  if (empirical.grouped) chart.points(empirical.speed, empirical.cdf, "observed");
  else chart.steps(empirical.speed, empirical.cdf, "observed");
  return panel("Cumulative distribution", "", chart);
}

function quantiles(series, [slowest, fastest], unit, width) {
  const fitted = series.flatMap(({ qq }) => qq.fitted);
  const reach = (HEADROOM - 1) * (fastest - slowest);
  const low = Math.max(Math.min(slowest, ...fitted), slowest - reach);
  const high = Math.min(1.02 * Math.max(fastest, ...fitted), fastest + reach);
  const chart = diagonalChart(series, "qq", [low, high], `speed (${unit})`, width);
  const beyond = fitted.filter((value) => value < low || value > high).length;
  const note = beyond ? `${counted(beyond, "point")} off the scale` : "Shows the tails";
  return panel("Quantiles (Q-Q)", note, chart);
}

function probabilities(series, width) {
  const chart = diagonalChart(series, "pp", [0, 1], "probability", width);
  return panel("Probabilities (P-P)", "Shows the bulk", chart);
}

function diagonalChart(series, name, range, quantity, width) {
  const chart = new Chart(
    `Observed against fitted ${quantity}; a perfect fit lies on the diagonal`,
    { range, label: `Fitted ${quantity}` },
    { range, label: `Observed ${quantity}` },
    width,
  );
  chart.line(range, range, "diagonal");
  for (const { [name]: pairs, pen } of series) {
    chart.points(pairs.fitted, pairs.observed, `pen-${pen}`, pen);
  }
  return chart;
}

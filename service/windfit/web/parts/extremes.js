// Part 5: how strong can it get?

import { Chart, legendItem, plot } from "../charts/chart.js";
import { byId, fill } from "../dom.js";
import { newWarnings, warningItems } from "../messages/warnings.js";
import { counted, duration, familyTitle, fixed, moment, range, significant } from "../words.js";
import { open } from "./part.js";
import { table } from "./table.js";

// In the order in which they get a place on a crowded axis.
const MARKED_PERIODS = [50, 10, 2, 1000, 100, 5, 1.1, 20, 500, 1.001, 10_000, 200];
// How far an interval may stretch the axis above the levels and events.
const HEADROOM = 1.3;

/** The warnings that are `shown` in other parts are not repeated. */
export function showExtremes(reply, shown, hasReference) {
  const { return_periods, levels, intervals, unit, approach, warnings } = reply;
  open("extremes");
  fill("extremes-warnings", warningItems(newWarnings(warnings, shown)));
  plot(byId("return-levels"), (width) => levelChart(reply, width));
  fill(
    "levels-legend",
    legendItem("dot", approach === "peaks" ? "Storm peaks" : "Annual maxima"),
    legendItem("stroke pen-0", "Fitted level"),
    legendItem("spread", "95% interval"),
  );
  const rows = return_periods.map((period, index) => [
    `${significant(period)} years`,
    fixed(levels[index], 1),
    range(intervals[index], 1),
  ]);
  const headings = ["Return period", `Speed (${unit})`, "95% interval"];
  fill("level-table", table(captionOf(reply), headings, rows));
  const unused = "The reference is not used here, because predicted speeds have lower peaks.";
  byId("level-basis").textContent = [...basisOf(reply), hasReference ? unused : ""].join(" ");
}

function captionOf({ averaging_time, height }) {
  const kind = averaging_time ? `Means over ${duration(averaging_time)}` : "Speeds as recorded";
  return height ? `${kind}, at ${significant(height)} m` : kind;
}

function basisOf({ approach, events, years, years_left_out, threshold, unit, fit }) {
  const peaks = `${counted(events.length, "storm peak")} over ${fixed(threshold, 1)} ${unit}`;
  const source =
    approach === "peaks"
      ? `${peaks} in ${significant(years, 2)} years`
      : `${events.length} annual maxima`;
  const highest = events.reduce((most, event) => (event.speed > most.speed ? event : most));
  return [
    `The levels rest on ${source} (distribution: ${familyTitle(fit.distribution)}).`,
    `The highest was ${fixed(highest.speed, 1)} ${unit}, on ${moment(highest.time)}.`,
    years_left_out.length ? `Left out as incomplete: ${years_left_out.join(", ")}.` : "",
  ];
}

/** The axis on which a Gumbel distribution is a straight line. */
const variateOf = (period) => -Math.log(-Math.log(1 - 1 / period));

function periodTicks([low, high], most) {
  const marks = [];
  const room = (0.62 * (high - low)) / most;
  for (const period of MARKED_PERIODS) {
    const place = variateOf(period);
    const isFree = marks.every(([other]) => Math.abs(other - place) > room);
    if (isFree && low <= place && place <= high) marks.push([place, significant(period)]);
  }
  return marks;
}

function levelChart({ plots: { curve, events }, unit }, width) {
  const variates = [...curve.variate, ...events.variate];
  const span = [Math.min(...variates) - 0.1, Math.max(...variates) + 0.1];
  const speeds = [...curve.level, ...events.speed].filter((speed) => speed !== null);
  const highs = curve.high.map((high) => high ?? Infinity);
  const top = Math.min(Math.max(...speeds, ...highs), HEADROOM * Math.max(...speeds));
  const chart = new Chart(
    "Return levels with their interval, and the observed events",
    { range: span, label: "Return period (years)", ticks: (most) => periodTicks(span, most) },
    { range: [0.9 * Math.min(...speeds), 1.03 * top], label: `Wind speed (${unit})` },
    width,
  );
  chart.band(curve.variate, curve.low, highs, "spread");
  chart.line(curve.variate, curve.level, "pen-0");
  chart.points(events.variate, events.speed, "observed");
  return chart.element;
}

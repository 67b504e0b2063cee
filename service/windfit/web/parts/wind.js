// Part 2: what is the wind here?

import { Problem } from "../api.js";
import { plot } from "../charts/chart.js";
import { waterfall } from "../charts/waterfall.js";
import { byId, fill } from "../dom.js";
import { warningItems, warningsOf } from "../messages/warnings.js";
import { fixed, percent, range, significant, smallShare } from "../words.js";
import { explain, open, showFacts } from "./part.js";
import { headlineFigures } from "./summary.js";
import { table } from "./table.js";

/** `reply` is the comparison that holds the `weibull` fit, or says why it failed. */
export function showWind(weibull, { warnings, failed, record, sample, long_term }) {
  if (!weibull) {
    const { message } = failed.find(({ distribution }) => distribution === "weibull");
    explain("wind", new Problem({ detail: `Weibull could not be fitted. ${message}` }));
    return;
  }
  open("wind");
  fill("wind-warnings", warningItems([...warningsOf("wind", warnings), ...weibull.warnings]));
  fill("wind-table", figureTable(weibull, Boolean(sample)));
  const steps = record?.steps.filter(({ mean }) => mean !== null) ?? [];
  byId("steps").hidden = steps.length === 0;
  if (steps.length) plot(byId("waterfall"), (width) => waterfall(steps, weibull.unit, width));
  const ofSample = sample ? sampleFacts(sample, weibull.unit) : [];
  showFacts("sample", [...ofSample, ...(record ? siteFacts(record) : [])]);
  showFacts("long-term", long_term ? longTermFacts(long_term) : []);
}

function figureTable(weibull, isFitted) {
  const figures = headlineFigures(weibull).filter(({ value }) => typeof value === "number");
  const rows = figures.map(({ title, unit, digits, value, interval, observed }) => [
    unit ? `${title} (${unit})` : title,
    fixed(value, digits),
    range(interval, digits),
    observed === undefined ? "" : fixed(observed, digits),
  ]);
  const { capacity_factor } = weibull.wind;
  if (capacity_factor) rows.push(["Capacity factor", percent(capacity_factor), "", ""]);
  if (weibull.calm_fraction)
    rows.push(["Share of calms", smallShare(weibull.calm_fraction), "", ""]);
  const caption = isFitted ? "Weibull, by maximum likelihood" : "The file’s sectors together";
  return table(caption, ["Figure", "Value", "95% interval", "From the speeds"], rows);
}

function sampleFacts({ mean, median, std, max }, unit) {
  const speed = (value) => value !== null && `${fixed(value, 2)} ${unit}`;
  return [
    ["Mean of the speeds", speed(mean)],
    ["Median", speed(median)],
    ["Standard deviation", speed(std)],
    ["Maximum", speed(max)],
  ];
}

const siteFacts = ({ shear, air_density }) => [
  ["Shear exponent", shear !== null && fixed(shear, 3)],
  ["Air density", air_density && `${fixed(air_density, 3)} kg/m³`],
];

function longTermFacts(longTerm) {
  const { mean_speed, mean_speed_interval, years, r2, concurrent_days, aep_mwh_p90 } = longTerm;
  const p90 = Object.entries(aep_mwh_p90 ?? {}).map(([span, energy]) => [
    `P90 of ${span === "1" ? "one year" : `${span} years`}`,
    `${fixed(energy)} MWh`,
    "For the wind alone",
  ]);
  return [
    [
      `Long-term mean, from ${significant(years, 2)} years`,
      `${fixed(mean_speed, 2)} m/s`,
      `95%: ${range(mean_speed_interval, 2)}`,
    ],
    ["r² with the reference", r2 && fixed(r2, 2), `Over ${fixed(concurrent_days)} days`],
    ...p90,
  ];
}

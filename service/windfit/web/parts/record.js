// Part 1: can I trust this record?

import { monthBars } from "../charts/calendar.js";
import { plot, rangeUpTo } from "../charts/chart.js";
import { timeline, timelineLegend } from "../charts/timeline.js";
import { byId, fill, html } from "../dom.js";
import { excludePeriod } from "../inputs/periods.js";
import { warningItems, warningsOf } from "../messages/warnings.js";
import {
  counted,
  day,
  duration,
  fixed,
  moment,
  monthName,
  percent,
  significant,
} from "../words.js";
import { open, showFacts } from "./part.js";
import { table } from "./table.js";

// The share under which the service warns of low coverage.
const GOOD_COVERAGE = 0.9;
const UNDATED = "The record has no times, so its period, gaps and seasons cannot be checked.";

export function showRecord({ record, sample, warnings, results: [{ unit }] }) {
  const isDated = Boolean(record?.plots);
  open("record", isDated ? "" : UNDATED);
  showFacts("record-facts", [...(isDated ? timeFacts(record) : []), ...counts(sample, record)]);
  fill("record-warnings", warningItems(warningsOf("record", warnings)));
  byId("record-plots").hidden = !isDated;
  if (isDated) showPlots(record, unit);
  fill(
    "record-tables",
    isDated && monthTable(record.months, unit),
    record?.faults.length > 0 && faultTable(record.faults, unit),
  );
}

const timeFacts = ({ first, last, step, coverage, longest_gap }) => [
  ["Period", `${day(first)} to ${day(last)}`],
  ["Step", step && duration(step)],
  ["Coverage", coverage !== null && percent(coverage)],
  ["Longest gap", longest_gap ? duration(longest_gap) : "None"],
];

function counts({ n, missing, calms }, record) {
  const stuck = record?.faults.filter(({ quantity }) => quantity === "speed");
  const stuckCount = stuck?.reduce((sum, { count }) => sum + count, 0);
  // With a reference, the sample is the predicted series and not this record.
  const isMeasured = n !== null && !record?.applied.includes("reference");
  return [
    [isMeasured ? "Speeds fitted" : "Speeds predicted", n !== null && fixed(n)],
    ["Stuck", stuck && fixed(stuckCount)],
    ["Excluded", record?.removed.excluded && fixed(record.removed.excluded)],
    ["Missing", isMeasured && !record?.first && fixed(missing)],
    ["Calms", isMeasured && fixed(calms)],
  ];
}

function showPlots(record, unit) {
  plot(byId("timeline"), (width) => timeline(record, unit, width, excludePeriod));
  fill("timeline-legend", timelineLegend(record));
  const { months } = record;
  const bars = (valueOf, textOf) =>
    months.map((each) => {
      const style = each.coverage < GOOD_COVERAGE ? "column poor" : "column";
      return { month: each.month, value: valueOf(each), text: textOf(each), style };
    });
  const covered = bars(
    ({ coverage }) => 100 * coverage,
    ({ coverage }) => percent(coverage),
  );
  const means = bars(
    ({ mean }) => mean,
    ({ mean }) => `${fixed(mean, 2)} ${unit}`,
  );
  const share = { range: [0, 102], label: "Coverage (%)" };
  const speed = { range: rangeUpTo(months.map(({ mean }) => mean)), label: `Mean (${unit})` };
  for (const id of ["coverage", "means"]) byId(id).parentElement.hidden = months.length === 0;
  if (months.length === 0) return;
  plot(byId("coverage"), (width) => monthBars("Coverage by month", covered, share, width));
  plot(byId("means"), (width) => monthBars("Mean speed by month", means, speed, width));
}

const folded = (title, content) => html("details", {}, html("summary", {}, title), content);

function monthTable(months, unit) {
  const rows = months.map(({ month, coverage, mean }) => [
    monthName(month),
    percent(coverage),
    fixed(mean, 2),
  ]);
  const headings = ["Month", "Coverage", `Mean (${unit})`];
  return folded("The months as a table", table("Months of the record", headings, rows));
}

function faultTable(faults, unit) {
  const place = (at) => (typeof at === "number" ? `Value ${fixed(at + 1)}` : moment(at));
  const rows = faults.map(({ quantity, start, end, value, count }) => [
    place(start),
    place(end),
    quantity === "speed" ? `${significant(value)} ${unit}` : `${significant(value)}°`,
    fixed(count),
  ]);
  const headings = ["From", "To", "Stuck at", "Values"];
  return folded(counted(faults.length, "stuck run"), table("Stuck runs", headings, rows));
}

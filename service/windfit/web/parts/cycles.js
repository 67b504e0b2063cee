// Part 4, first half: when does the wind blow?

import { Chart, canvas, plot, rangeUpTo } from "../charts/chart.js";
import { byId, svg } from "../dom.js";
import { MONTHS, fixed } from "../words.js";
import { explain, open } from "./part.js";

const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, "0"));
const SHADES = 9;
const CELL_HEIGHT = 19;
const NAMES_WIDTH = 36;

const known = (values) => values.filter((value) => value !== null);

export function showCycles({ record, results: [{ unit }] }) {
  if (!record?.plots) {
    explain("cycles", "Months and hours need the time of each speed, and there is none.");
    return;
  }
  const { by_month, by_hour, by_month_and_hour } = record.plots;
  const hasHours = known(by_hour).length > 1;
  open("cycles", hasHours ? "" : "The record has one speed a day at most, so it shows no hours.");
  const y = { range: rangeUpTo([...by_month, ...by_hour]), label: `Mean speed (${unit})` };
  for (const id of ["by-hour", "by-month-and-hour"]) byId(id).parentElement.hidden = !hasHours;
  plot(byId("by-month"), (width) => columns("month", MONTHS, by_month, y, unit, width));
  plot(byId("by-hour"), (width) => columns("hour", HOURS, by_hour, y, unit, width));
  plot(byId("by-month-and-hour"), (width) => heatMap(by_month_and_hour, unit, width));
}

function columns(period, names, means, y, unit, width) {
  const ticks = (most) => {
    const every = Math.ceil(names.length / (1.8 * most));
    return names
      .map((name, index) => [index + 0.5, name])
      .filter((_, index) => index % every === 0);
  };
  const label = period === "hour" ? "Hour, on the record’s clock" : "Month";
  const x = { range: [0, names.length], ticks, label };
  const chart = new Chart(`Mean speed by ${period}`, x, y, width, 210);
  means.forEach((mean, index) => {
    const title = `${names[index]}: ${fixed(mean, 2)} ${unit}`;
    if (mean !== null) chart.box([index + 0.08, index + 0.92], [0, mean], "column", title);
  });
  return chart.element;
}

function heatMap(rows, unit, width) {
  const means = known(rows.flat());
  const [least, most] = [Math.min(...means), Math.max(...means)];
  const shadeOf = (mean) => Math.round(((SHADES - 1) * (mean - least)) / (most - least || 1));
  const cellWidth = (width - NAMES_WIDTH) / HOURS.length;
  const hasRoom = cellWidth > 30;
  const cell = (mean, month, hour) => {
    if (mean === null) return null;
    const [x, y, shade] = [NAMES_WIDTH + hour * cellWidth, month * CELL_HEIGHT, shadeOf(mean)];
    const title = svg("title", {}, `${MONTHS[month]}, ${HOURS[hour]} h: ${fixed(mean, 2)} ${unit}`);
    const size = { width: cellWidth, height: CELL_HEIGHT };
    const lettering = {
      class: shade > 5 ? "on-dark" : "on-light",
      x: x + cellWidth / 2,
      y: y + 14,
    };
    return [
      svg("rect", { class: `cell shade-${shade}`, x, y, ...size }, title),
      hasRoom && svg("text", lettering, fixed(mean, 1)),
    ];
  };
  const bottom = MONTHS.length * CELL_HEIGHT;
  const hourName = (name, hour) =>
    (hasRoom || hour % 3 === 0) &&
    svg("text", { x: NAMES_WIDTH + (hour + 0.5) * cellWidth, y: bottom + 15 }, name);
  const key = `Lightest ${fixed(least, 1)} ${unit}, darkest ${fixed(most, 1)} ${unit}`;
  return canvas(
    `Mean speed by month and hour. ${key}`,
    width,
    bottom + 40,
    rows.map((row, month) => row.map((mean, hour) => cell(mean, month, hour))),
    MONTHS.map((name, month) => svg("text", { class: "start", y: month * CELL_HEIGHT + 14 }, name)),
    HOURS.map(hourName),
    svg("text", { class: "start", x: NAMES_WIDTH, y: bottom + 35 }, key),
  );
}

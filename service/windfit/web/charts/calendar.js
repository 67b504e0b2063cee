// An axis of time, and the bars of a record's months along it.

import { MONTHS, clockOf, monthName, stampOf } from "../words.js";
import { Chart } from "./chart.js";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const MONTH = 30.44 * DAY;
const STEPS_IN_MINUTES = [1, 5, 15, 60, 180, 360, 720, 1440, 2880, 10_080, 20_160];
const STEPS_IN_MONTHS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000];

/** Months are counted from January of the year 0. */
const startOfMonth = (count) => new Date(0).setUTCFullYear(0, count);

function monthCount(clock) {
  const date = new Date(clock);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** A month's name stands `offset` after its start. */
function timeTicks([first, last], most, offset) {
  // A date is wider than a number.
  const least = (last - first) / (0.85 * most);
  const minutes = !offset && STEPS_IN_MINUTES.find((step) => step * MINUTE >= least);
  if (minutes) {
    return multiples(minutes * MINUTE, first, last).map((clock) => {
      const date = new Date(clock);
      const dayName = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
      return [clock, clock % DAY ? stampOf(clock).slice(11, 16) : dayName];
    });
  }
  const months = STEPS_IN_MONTHS.find((step) => step * MONTH >= least) ?? STEPS_IN_MONTHS.at(-1);
  return multiples(months, monthCount(first - 1) + 1, monthCount(last - offset)).map((count) => {
    const stamp = stampOf(startOfMonth(count));
    return [startOfMonth(count) + offset, months < 12 ? monthName(stamp) : stamp.slice(0, 4)];
  });
}

export function timeAxis(range, offset = 0) {
  return { range, ticks: (most) => timeTicks(range, most, offset) };
}

function spanOf(month) {
  const start = clockOf(`${month}-01T00:00`);
  return [start, startOfMonth(monthCount(start) + 1)];
}

/** `bars` holds each `month` with its `value`, `text` and `style`. */
export function monthBars(description, bars, y, width) {
  const range = [spanOf(bars[0].month)[0], spanOf(bars.at(-1).month)[1]];
  const chart = new Chart(description, timeAxis(range, MONTH / 2), y, width, 170);
  const margin = bars.length < width / 8 ? 2 * DAY : 0;
  for (const { month, value, text, style } of bars) {
    const [start, end] = spanOf(month);
    const title = `${monthName(month)}: ${text}`;
    if (value) chart.box([start + margin, end - margin], [0, value], style, title);
  }
  return chart.element;
}

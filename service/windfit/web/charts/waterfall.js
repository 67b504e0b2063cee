// The mean speed of the raw record, what each step did to it, and the final mean.

import { svg } from "../dom.js";
import { fixed, signed } from "../words.js";
import { canvas } from "./chart.js";

const ROW = 38;
const BAR = 20;
const NAMES_WIDTH = 132;
const VALUES_WIDTH = 52;
const STEP_TITLES = {
  period: "Period kept",
  exclude: "Exclusions",
  screen: "Faults removed",
  reference: "Long term",
  hub_height: "To hub height",
  balance: "Months balanced",
  weights: "Weights",
};

function rowsOf(steps) {
  const total = (title, { mean }) => ({ title, to: mean, text: fixed(mean, 2), style: "total" });
  const changes = steps.slice(1).map(({ name, mean }, index) => {
    const from = steps[index].mean;
    const [title, text] = [STEP_TITLES[name] ?? name, signed(mean - from, 2)];
    return { title, from, to: mean, text, style: mean < from ? "fall" : "rise" };
  });
  return [total("Raw record", steps[0]), ...changes, total("Final mean", steps.at(-1))];
}

export function waterfall(steps, unit, width) {
  const rows = rowsOf(steps);
  const means = steps.map(({ mean }) => mean);
  const [least, most] = [Math.min(...means), Math.max(...means)];
  // The changes are small beside the means, so the bars do not start at zero.
  const low = Math.max(0, least - Math.max(0.6 * (most - least), 0.02 * most));
  const room = width - NAMES_WIDTH - VALUES_WIDTH;
  const x = (mean) => NAMES_WIDTH + (room * (mean - low)) / (most - low || 1);
  const drawn = rows.map(({ title, from = low, to, text, style }, index) => {
    const y = ROW * index + 8;
    const [left, right] = [x(Math.min(from, to)), x(Math.max(from, to))];
    return [
      svg("text", { class: "label start", y: y + 15 }, title),
      svg("rect", { class: style, x: left, y, width: Math.max(right - left, 1.5), height: BAR }),
      index < rows.length - 1 &&
        svg("path", { class: "axis", d: `M${x(to)} ${y + BAR}V${y + ROW}` }),
      svg("text", { class: `label start ${style}-value`, x: right + 7, y: y + 15 }, text),
    ];
  });
  const height = ROW * rows.length + 24;
  const note = `Mean speed in ${unit}. The bars start at ${fixed(low, 2)}.`;
  const description = rows.map(({ title, text }) => `${title} ${text}`).join(", ");
  const footer = svg("text", { class: "start", y: height - 8 }, note);
  return canvas(`Mean speed in ${unit}: ${description}`, width, height, drawn, footer);
}

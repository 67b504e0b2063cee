// The speed over time, with gaps, stuck runs and excluded periods marked. A drag picks a period.

import { svg } from "../dom.js";
import { clockOf, moment, stampOf } from "../words.js";
import { timeAxis } from "./calendar.js";
import { Chart, legendItem, rangeUpTo, stretches } from "./chart.js";

// A shorter movement, in pixels, is a click or the start of a scroll.
const SHORTEST_DRAG = 5;
const MARKS = { gap: "Gap", stuck: "Stuck speed", vane: "Stuck vane", excluded: "Excluded" };

/** The starts of the plot's slots, and the end of the last one. */
function edgesOf({ plots, step }) {
  const starts = plots.time.map(clockOf);
  return [...starts, starts.at(-1) + (starts[1] - starts[0] || 1000 * step || 1000)];
}

function marksOf(record) {
  const edges = edgesOf(record);
  const gaps = stretches(record.plots.mean, (mean) => mean === null);
  return [
    ...gaps.map((run) => ({ kind: "gap", span: [edges[run[0]], edges[run.at(-1) + 1]] })),
    ...(record.excluded_periods ?? []).map(({ start, end }) => ({
      kind: "excluded",
      span: [start ? clockOf(start) : edges[0], end ? clockOf(end) : edges.at(-1)],
    })),
    ...record.faults.map(({ quantity, start, end }) => ({
      kind: quantity === "speed" ? "stuck" : "vane",
      span: [clockOf(start), clockOf(end) + 1000 * record.step],
    })),
  ];
}

export function timelineLegend(record) {
  const kinds = new Set(marksOf(record).map(({ kind }) => kind));
  return [
    legendItem("stroke pen-0", "Mean"),
    legendItem("spread", "Lowest to highest"),
    [...kinds].map((kind) => legendItem(`mark ${kind}`, MARKS[kind])),
  ];
}

const inWords = (span) => span.map((clock) => moment(stampOf(clock))).join(" to ");

/** `onPick` is given the `start` and `end` of a stretch that the user drags over. */
export function timeline(record, unit, width, onPick) {
  const { mean, min, max } = record.plots;
  const edges = edgesOf(record);
  const middles = mean.map((_, slot) => (edges[slot] + edges[slot + 1]) / 2);
  const y = { range: rangeUpTo(max), label: `Measured speed (${unit})` };
  const x = timeAxis([edges[0], edges.at(-1)]);
  const chart = new Chart("The measured speed over time", x, y, width, 250);
  chart.band(middles, min, max, "spread");
  chart.line(middles, mean, "pen-0 thin");
  for (const { kind, span } of marksOf(record)) {
    // A stuck vane leaves the speeds as they are, so it gets only a strip above them.
    const heights = [kind === "vane" ? 0.96 * y.range[1] : 0, y.range[1]];
    chart.box(span, heights, `mark ${kind}`, `${MARKS[kind]}: ${inWords(span)}`);
  }
  watchDrags(chart, edges, onPick);
  return chart.element;
}

function watchDrags({ element, frame, x }, edges, onPick) {
  const height = frame.bottom - frame.top;
  const selection = svg("rect", { class: "selection", y: frame.top, height });
  const readout = svg("text", { class: "readout", x: (frame.left + frame.right) / 2, y: 26 });
  element.append(selection, readout);
  let origin = null;

  const edgeAt = (clientX) => {
    const place = new DOMPoint(clientX, 0).matrixTransform(element.getScreenCTM().inverse()).x;
    const share = Math.max(0, Math.min((place - frame.left) / (frame.right - frame.left), 1));
    return edges[Math.round(share * (edges.length - 1))];
  };
  const spanTo = ({ clientX }) => {
    if (origin === null || Math.abs(clientX - origin) < SHORTEST_DRAG) return null;
    const span = [edgeAt(Math.min(origin, clientX)), edgeAt(Math.max(origin, clientX))];
    return span[0] < span[1] ? span : null;
  };
  const show = (span) => {
    selection.setAttribute("x", span ? x(span[0]) : 0);
    selection.setAttribute("width", span ? x(span[1]) - x(span[0]) : 0);
    readout.textContent = span ? inWords(span) : "";
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    origin = event.clientX;
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => show(spanTo(event)));
  element.addEventListener("pointerup", (event) => {
    const span = spanTo(event);
    if (!span) return;
    // The stretch stays marked until the new results replace the plot.
    selection.before(selection.cloneNode());
    onPick({ start: stampOf(span[0]), end: stampOf(span[1]) });
  });
  // This follows both a release and a touch that became a scroll.
  element.addEventListener("lostpointercapture", () => {
    origin = null;
    show(null);
  });
}

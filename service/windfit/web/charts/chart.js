// A small SVG chart with linear axes. Colours and dashes come from the classes in charts.css.

import { html, svg } from "../dom.js";
import { significant } from "../words.js";

// About the room that one label of an axis needs, in pixels.
const TICK_WIDTH = 62;
const TICK_HEIGHT = 27;

// One shape a pen, so that fits differ by more than colour.
const MARKERS = [
  "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0",
  "m-2.4-2.4h4.8v4.8h-4.8z",
  "m0-3l3 5.2h-6z",
  "m0-3.2l3.2 3.2-3.2 3.2-3.2-3.2z",
  "m0 3l3-5.2h-6z",
  "m0-3l3 2.2-1.2 3.4h-3.6l-1.2-3.4z",
];
export const PEN_COUNT = MARKERS.length;

/** Round values from `low` to `high`, at most about `most` of them. */
export function ticks(low, high, most = 8) {
  const least = (high - low) / Math.max(most, 2);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade >= least);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** A pen's line and marker, for a legend. */
export function swatch(pen) {
  return svg(
    "svg",
    { class: `swatch pen-${pen}`, viewBox: "0 0 40 10", "aria-hidden": "true" },
    svg("path", { class: "line", d: "M0 5H28" }),
    svg("path", { class: "points", d: `M35 5${MARKERS[pen]}` }),
  );
}

export const legendItem = (style, text) =>
  html("li", {}, html("span", { class: `key ${style}` }), text);

const drawings = new Map();

/** Shows what `draw(width)` gives, and again when the window's width changes. */
export function plot(place, draw) {
  for (const other of drawings.keys()) if (!other.isConnected) drawings.delete(other);
  let drawnWidth = 0;
  const redraw = () => {
    const width = place.clientWidth;
    if (!width || width === drawnWidth) return;
    drawnWidth = width;
    place.replaceChildren(draw(width));
  };
  drawings.set(place, redraw);
  redraw();
}

addEventListener("resize", () => drawings.forEach((redraw) => redraw()));

export const canvas = (description, width, height, ...children) =>
  svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
    children,
  );

const scale =
  ([low, high], from, to) =>
  (value) => {
    const place = from + ((value - low) / (high - low)) * (to - from);
    // Browsers drop a whole path that has an enormous coordinate.
    return Math.round(10 * Math.max(-1e5, Math.min(place, 1e5))) / 10;
  };

/** From zero to a little above the highest of `values`. */
export const rangeUpTo = (values) => [0, 1.08 * Math.max(0, ...values) || 1];

const roundTicks = (range, most) =>
  ticks(...range, most).map((value) => [value, significant(value, 6)]);

export class Chart {
  /**
   * `x` and `y` each have a `range` and may have a `label`. An axis that is not of plain numbers
   * has `ticks(most)`, which gives pairs of a value and its text.
   */
  constructor(description, x, y, width, height = Math.min(320, Math.max(230, 0.62 * width))) {
    const frame = { left: 56, right: width - 14, top: 10, bottom: height - (x.label ? 46 : 26) };
    this.frame = frame;
    this.x = scale(x.range, frame.left, frame.right);
    this.y = scale(y.range, frame.bottom, frame.top);
    // A nested svg clips what is drawn in it.
    const size = { width: frame.right - frame.left, height: frame.bottom - frame.top };
    const viewBox = [frame.left, frame.top, size.width, size.height].join(" ");
    this.area = svg("svg", { x: frame.left, y: frame.top, ...size, viewBox });
    this.element = canvas(
      description,
      width,
      height,
      this.#horizontalAxis(x, size.width / TICK_WIDTH),
      this.#verticalAxis(y, size.height / TICK_HEIGHT),
      this.area,
      svg("path", {
        class: "axis",
        d: `M${frame.left} ${frame.top}V${frame.bottom}H${frame.right}`,
      }),
    );
  }

  /** `title` appears when the pointer rests on the box. */
  box([left, right], [low, high], style, title) {
    const [x, y] = [this.x(left), this.y(high)];
    const size = { width: Math.max(this.x(right) - x, 1), height: Math.max(this.y(low) - y, 0) };
    const hint = title && svg("title", {}, title);
    this.area.append(svg("rect", { class: style, x, y, ...size }, hint));
  }

  bars(edges, heights) {
    const { bottom } = this.frame;
    const outlines = heights.map((height, index) => {
      const [left, right] = [this.x(edges[index]), this.x(edges[index + 1])];
      return `M${left} ${bottom}V${this.y(height)}H${right}V${bottom}`;
    });
    this.#draw("bars", outlines);
  }

  /** A null leaves a gap. */
  line(xs, ys, style) {
    // The step of no length gives a lone value a dot.
    const moves = stretches(ys).map((run) => `M${this.#path(run, xs, ys)}h0`);
    this.#draw(`line ${style}`, moves);
  }

  /** The area between `lows` and `highs`. A null in `lows` leaves a gap. */
  band(xs, lows, highs, style) {
    const outlines = stretches(lows).map(
      (run) => `M${this.#path(run, xs, highs)}L${this.#path(run.toReversed(), xs, lows)}z`,
    );
    this.#draw(style, outlines);
  }

  steps(xs, ys, style) {
    const moves = xs.map((x, index) => `H${this.x(x)}V${this.y(ys[index])}`);
    this.#draw(`line ${style}`, [`M${this.x(xs[0])} ${this.frame.bottom}`, ...moves]);
  }

  points(xs, ys, style, marker = 0) {
    const mark = (index) => `M${this.x(xs[index])} ${this.y(ys[index])}${MARKERS[marker]}`;
    this.#draw(`points ${style}`, stretches(ys).flat().map(mark));
  }

  #path(indices, xs, ys) {
    return indices.map((index) => `${this.x(xs[index])} ${this.y(ys[index])}`).join("L");
  }

  #draw(style, moves) {
    this.area.append(svg("path", { class: style, d: moves.join("") }));
  }

  #horizontalAxis({ range, label, ticks = (most) => roundTicks(range, most) }, most) {
    const { left, right, top, bottom } = this.frame;
    const marks = ticks(most).map(([value, text]) => {
      const x = this.x(value);
      const isAtEdge = x + 3.6 * text.length > right + 14;
      return [
        svg("path", { class: "grid", d: `M${x} ${top}V${bottom + 4}` }),
        !isAtEdge && svg("text", { x, y: bottom + 18 }, text),
      ];
    });
    const place = { x: (left + right) / 2, y: bottom + 39 };
    return [marks, label && svg("text", { class: "label", ...place }, label)];
  }

  #verticalAxis({ range, label, ticks = (most) => roundTicks(range, most) }, most) {
    const { left, right, top, bottom } = this.frame;
    const marks = ticks(most).map(([value, text]) => [
      svg("path", { class: "grid", d: `M${left} ${this.y(value)}H${right}` }),
      svg("text", { class: "end", x: left - 6, y: this.y(value) + 4 }, text),
    ]);
    const transform = `translate(12 ${(top + bottom) / 2}) rotate(-90)`;
    return [marks, svg("text", { class: "label", transform }, label)];
  }
}

/** The indices of each run of values that pass `test`. */
export function stretches(values, test = (value) => value !== null) {
  const runs = [];
  values.forEach((value, index) => {
    if (!test(value)) return;
    if (index > 0 && test(values[index - 1])) runs.at(-1).push(index);
    else runs.push([index]);
  });
  return runs;
}

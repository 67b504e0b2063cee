// A small SVG chart with linear axes. Colours and dashes come from the classes in charts.css.

import { svg } from "./dom.js";
import { significant } from "./words.js";

const WIDTH = 480;
const HEIGHT = 330;
const FRAME = { left: 62, right: WIDTH - 14, top: 10, bottom: HEIGHT - 50 };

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
  const least = (high - low) / most;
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

const scale = ([low, high], from, to) => (value) => {
  const place = from + ((value - low) / (high - low)) * (to - from);
  // Browsers drop a whole path that has an enormous coordinate.
  return Math.round(10 * Math.max(-1e5, Math.min(place, 1e5))) / 10;
};

export class Chart {
  /** `x` and `y` each have a `range` and a `label`. */
  constructor(description, x, y) {
    this.x = scale(x.range, FRAME.left, FRAME.right);
    this.y = scale(y.range, FRAME.bottom, FRAME.top);
    // A nested svg clips what is drawn in it.
    const [width, height] = [FRAME.right - FRAME.left, FRAME.bottom - FRAME.top];
    const viewBox = [FRAME.left, FRAME.top, width, height].join(" ");
    this.area = svg("svg", { x: FRAME.left, y: FRAME.top, width, height, viewBox });
    this.element = svg(
      "svg",
      { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": description },
      this.#horizontalAxis(x),
      this.#verticalAxis(y),
      this.area,
      svg("path", { class: "axis", d: `M${FRAME.left} ${FRAME.top}v${height}h${width}` }),
    );
  }

  bars(edges, heights) {
    const outlines = heights.map((height, index) => {
      const [left, right] = [this.x(edges[index]), this.x(edges[index + 1])];
      return `M${left} ${FRAME.bottom}V${this.y(height)}H${right}V${FRAME.bottom}`;
    });
    this.#draw("bars", outlines);
  }

  /** A null leaves a gap. */
  line(xs, ys, style) {
    const moves = xs.map((x, index) => {
      if (ys[index] === null) return "";
      const joined = index > 0 && ys[index - 1] !== null;
      return `${joined ? "L" : "M"}${this.x(x)} ${this.y(ys[index])}`;
    });
    this.#draw(`line ${style}`, moves);
  }

  steps(xs, ys, style) {
    const moves = xs.map((x, index) => `H${this.x(x)}V${this.y(ys[index])}`);
    this.#draw(`line ${style}`, [`M${this.x(xs[0])} ${FRAME.bottom}`, ...moves]);
  }

  points(xs, ys, style, marker = 0) {
    const marks = xs.map((x, index) => `M${this.x(x)} ${this.y(ys[index])}${MARKERS[marker]}`);
    this.#draw(`points ${style}`, marks);
  }

  #draw(style, moves) {
    this.area.append(svg("path", { class: style, d: moves.join("") }));
  }

  #horizontalAxis({ range, label }) {
    const marks = ticks(...range).map((value) => [
      svg("path", { class: "grid", d: `M${this.x(value)} ${FRAME.top}V${FRAME.bottom}` }),
      svg("text", { x: this.x(value), y: FRAME.bottom + 18 }, significant(value, 6)),
    ]);
    const middle = (FRAME.left + FRAME.right) / 2;
    return [marks, svg("text", { class: "label", x: middle, y: HEIGHT - 9 }, label)];
  }

  #verticalAxis({ range, label }) {
    const marks = ticks(...range).map((value) => [
      svg("path", { class: "grid", d: `M${FRAME.left} ${this.y(value)}H${FRAME.right}` }),
      svg("text", { class: "end", x: FRAME.left - 6, y: this.y(value) + 4 }, significant(value, 6)),
    ]);
    const transform = `translate(12 ${(FRAME.top + FRAME.bottom) / 2}) rotate(-90)`;
    return [marks, svg("text", { class: "label", transform }, label)];
  }
}

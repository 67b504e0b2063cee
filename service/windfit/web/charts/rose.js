// Wind roses: a petal for each sector, which points to where the wind comes from.

import { html, svg } from "../dom.js";
import { significant } from "../words.js";
import { legendItem, ticks } from "./chart.js";

const RADIUS = 170;
const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

/** `shares` has a row for each sector, and in it a share for each class between the `edges`. */
export function timeRose(centers, { edges, shares }) {
  const classes = edges.slice(1).map((high, index) => {
    const low = edges[index];
    return legendItem(`speed-${index}`, high === null ? `over ${low}` : `${low}–${high}`);
  });
  const description = "Wind rose: the share of time by direction and speed";
  return [
    dial(description, centers, shares, (index) => `speed-${index}`),
    html("ul", { class: "legend", "aria-label": "Speed classes" }, classes, html("li", {}, "m/s")),
  ];
}

export function powerRose(centers, shares) {
  const description = "The share of power density by direction";
  return dial(
    description,
    centers,
    shares.map((share) => [share]),
    () => "pen-0",
  );
}

function point(degrees, radius) {
  const angle = (degrees * Math.PI) / 180;
  return { x: (radius * Math.sin(angle)).toFixed(1), y: (-radius * Math.cos(angle)).toFixed(1) };
}

function dial(description, centers, shares, styleOf) {
  const frequencies = shares.map((row) => row.reduce((sum, share) => sum + share));
  const reach = 1.05 * Math.max(...frequencies);
  const radiusOf = (share) => (RADIUS * share) / reach;
  const rings = ticks(0, reach, 5).slice(1);
  const halfWidth = Math.min((0.9 * 180) / centers.length, 45);
  const emptiest = centers[frequencies.indexOf(Math.min(...frequencies))];
  return svg(
    "svg",
    { class: "chart", viewBox: "-205 -200 410 400", role: "img", "aria-label": description },
    [...rings, reach].map((share) => svg("circle", { class: "grid", r: radiusOf(share) })),
    COMPASS.map((name, index) => spoke(name, 45 * index)),
    centers.map((center, index) => petal(center, halfWidth, shares[index].map(radiusOf), styleOf)),
    rings.map((share) => {
      const place = point(emptiest, radiusOf(share));
      return svg("text", { class: "ring", dy: 4, ...place }, `${significant(100 * share)}%`);
    }),
  );
}

function spoke(name, degrees) {
  const { x, y } = point(degrees, RADIUS);
  return [
    svg("path", { class: "grid", d: `M0 0L${x} ${y}` }),
    svg("text", { class: "label", dy: 4, ...point(degrees, RADIUS + 17) }, name),
  ];
}

/** One wedge a speed class, the outermost first so that the slower ones cover its root. */
function petal(center, halfWidth, lengths, styleOf) {
  let radius = 0;
  const wedges = lengths.map((length, index) => {
    radius += length;
    const [from, to] = [point(center - halfWidth, radius), point(center + halfWidth, radius)];
    const d = `M0 0L${from.x} ${from.y}A${radius} ${radius} 0 0 1 ${to.x} ${to.y}z`;
    return svg("path", { class: `petal ${styleOf(index)}`, d });
  });
  return wedges.reverse();
}

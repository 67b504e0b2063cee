// The wind rose of a `/climate` reply, with the table of its sectors.

import { ticks } from "./chart.js";
import { byId, html, svg } from "./dom.js";
import { table } from "./table.js";
import { fixed, percent, significant } from "./words.js";

const RADIUS = 170;
const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

export function showRose({ sectors, plots }) {
  const classes = plots.edges.slice(1).map((high, index) => {
    const low = plots.edges[index];
    const name = high === null ? `over ${low}` : `${low}–${high}`;
    return html("li", {}, html("span", { class: `chip speed-${index}` }), name);
  });
  byId("rose").replaceChildren(
    dial(sectors, plots.shares),
    html("ul", { class: "legend", "aria-label": "Speed classes" }, classes, html("li", {}, "m/s")),
  );
  byId("sector-table").replaceChildren(sectorTable(sectors));
}

function point(degrees, radius) {
  const angle = (degrees * Math.PI) / 180;
  return { x: (radius * Math.sin(angle)).toFixed(1), y: (-radius * Math.cos(angle)).toFixed(1) };
}

function dial(sectors, shares) {
  const frequencies = sectors.map(({ frequency }) => frequency);
  const reach = 1.05 * Math.max(...frequencies);
  const radiusOf = (share) => (RADIUS * share) / reach;
  const rings = ticks(0, reach, 5).slice(1);
  const halfWidth = Math.min((0.9 * 180) / sectors.length, 45);
  const emptiest = sectors[frequencies.indexOf(Math.min(...frequencies))].center;
  const description = "Wind rose: the share of time by direction and speed";
  return svg(
    "svg",
    { class: "chart", viewBox: "-205 -200 410 400", role: "img", "aria-label": description },
    [...rings, reach].map((share) => svg("circle", { class: "grid", r: radiusOf(share) })),
    COMPASS.map((name, index) => spoke(name, 45 * index)),
    sectors.map(({ center }, index) => petal(center, halfWidth, shares[index].map(radiusOf))),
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
function petal(center, halfWidth, lengths) {
  let radius = 0;
  const wedges = lengths.map((length, index) => {
    radius += length;
    const [from, to] = [point(center - halfWidth, radius), point(center + halfWidth, radius)];
    const d = `M0 0L${from.x} ${from.y}A${radius} ${radius} 0 0 1 ${to.x} ${to.y}z`;
    return svg("path", { class: `petal speed-${index}`, d });
  });
  return wedges.reverse();
}

function sectorTable(sectors) {
  const unit = sectors.find(({ fit }) => fit)?.fit.unit ?? "m/s";
  return table(
    "Weibull fits by sector",
    ["From", "Share", `A (${unit})`, "k", "Mean (m/s)", "Power (W/m²)"],
    sectors.map(({ center, frequency, fit }) => [
      `${significant(center)}°`,
      percent(frequency),
      fixed(fit?.parameters.scale, 2),
      fixed(fit?.parameters.shape, 2),
      fixed(fit?.wind.mean_speed, 2),
      fixed(fit?.wind.power_density),
    ]),
  );
}

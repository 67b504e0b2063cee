// Part 4, second half: from where does the wind blow?

import { powerRose, timeRose } from "../charts/rose.js";
import { byId, fill } from "../dom.js";
import { newWarnings, warningItems } from "../messages/warnings.js";
import { fixed, percent, significant } from "../words.js";
import { open } from "./part.js";
import { table } from "./table.js";

const WASP_NOTE =
  "These fits use WAsP’s method, which keeps the power density exactly. A and k for all " +
  "sectors can therefore differ from those at the top, which use maximum likelihood.";

/** The warnings that are `shown` in other parts are not repeated. */
export function showClimate({ sectors, all_sectors, wind, plots, warnings }, shown) {
  open("climate");
  fill("climate-warnings", warningItems(newWarnings(warnings, shown)));
  const centers = sectors.map(({ center }) => center);
  // In the reply's `wind`, the fit of all sectors stands in for a sector that has none.
  const powerShares = sectors.map(
    ({ frequency, fit }) =>
      (frequency * (fit ?? all_sectors).wind.power_density) / wind.power_density,
  );
  fill("rose", timeRose(centers, plots));
  fill("power-rose", powerRose(centers, powerShares));
  const rows = sectors.map(({ center, frequency, fit }, index) =>
    row(`${significant(center)}°`, frequency, fit, powerShares[index]),
  );
  const headings = [
    "From",
    "Share of time",
    `A (${all_sectors.unit})`,
    "k",
    "Mean (m/s)",
    "Power density (W/m²)",
    "Share of power density",
  ];
  const total = row("All sectors", 1, all_sectors, 1);
  fill("sector-table", table("Weibull fits by sector", headings, [...rows, total]));
  const isByWasp = sectors.some(({ fit }) => fit?.method === "wasp");
  byId("sector-note").textContent = isByWasp ? WASP_NOTE : "";
}

const row = (title, frequency, fit, powerShare) => [
  title,
  percent(frequency),
  fixed(fit?.parameters.scale, 2),
  fixed(fit?.parameters.shape, 2),
  fixed(fit?.wind.mean_speed, 2),
  fixed(fit?.wind.power_density),
  percent(powerShare),
];

// Turns the controls into the form fields of each route. A control's id is its field's name.
// Each route gets only what changes its numbers, so that a change refits no other part.

import { Problem } from "./api.js";
import { byId } from "./dom.js";
import { directionFields, speedFields } from "./inputs/columns.js";
import { chosenFamilies } from "./inputs/families.js";
import { periodFields } from "./inputs/periods.js";
import { chosenRows } from "./inputs/rows.js";
import { switchFields } from "./inputs/switches.js";

const SENSOR = ["missing_values", "multiplier", "height", "hub_height", "shear", "shear_columns"];
const REFERENCE = ["reference", "reference_column", "reference_direction_column", "reference_unit"];
const CENSORING = ["censor_below", "censor_above"];

const filledIn = (fields) => Object.fromEntries(Object.entries(fields).filter(([, each]) => each));

function valueOf(id) {
  const { files, value } = byId(id);
  return files ? files[0] : value.trim();
}

const valuesOf = (...ids) => filledIn(Object.fromEntries(ids.map((id) => [id, valueOf(id)])));

const valuesIn = (form) =>
  valuesOf(...[...byId(form).querySelectorAll("input[id], select[id]")].map(({ id }) => id));

export const readingFields = () => valuesIn("reading-form");

/**
 * The fields of `compare`, `climate`, `extremes` and `report`, and the `site` that labels exports.
 * A route that the file cannot support has null.
 */
export function requestsFor({ upload, inspection }) {
  const site = siteField();
  if (inspection.format === "lib") {
    // What does not apply to such a file is sent too, so that it is refused and not ignored.
    const settings = valuesOf("roughness", "air_density", "power_curve", "reference", "exclude");
    const given = { ...upload, ...settings, ...valuesOf(...SENSOR), ...valuesIn("sector-form") };
    const report = { ...given, ...site };
    return { compare: null, climate: { ...given, plots: "true" }, extremes: null, report, site };
  }
  const { auto, screen, ...forFits } = switchFields();
  const measured = filledIn({
    ...upload,
    ...speedFields(),
    ...valuesOf(...SENSOR),
    where: chosenRows(),
    ...periodFields(valueOf("exclude")),
    auto,
    screen,
  });
  const fitted = {
    ...measured,
    ...forFits,
    ...valuesOf("air_density", ...CENSORING, ...(valueOf("reference") ? REFERENCE : [])),
  };
  const ranking = filledIn({
    ...valuesOf("power_curve"),
    ...valuesIn("ranking-form"),
    distributions: chosenFamilies(),
  });
  const directions = directionFields();
  const sectors = directions && { ...directions, ...valuesIn("sector-form") };
  const events = inspection.time && valuesIn("extremes-form");
  return {
    compare: { ...fitted, ...ranking, plots: "true" },
    climate: sectors && { ...fitted, ...sectors, plots: "true" },
    extremes: events && { ...measured, ...events, plots: "true" },
    report: { ...fitted, ...ranking, ...sectors, ...events, ...site },
    site,
  };
}

function siteField() {
  const site = valueOf("site_name") ? { name: valueOf("site_name") } : {};
  for (const [name, limit] of Object.entries({ latitude: 90, longitude: 180 })) {
    const field = `site_${name}`;
    if (!valueOf(field)) continue;
    site[name] = Number(valueOf(field));
    if (!(Math.abs(site[name]) <= limit)) {
      throw new Problem({
        detail: `Give the ${name} in degrees, from -${limit} to ${limit}.`,
        field,
      });
    }
  }
  return Object.keys(site).length ? { site: JSON.stringify(site) } : {};
}

const fileNumbers = new WeakMap();
let filesSeen = 0;

/** Text that is the same for the same fields. Two files of one name are told apart. */
export const signatureOf = (fields) =>
  JSON.stringify(fields, (_, value) => {
    if (!(value instanceof File)) return value;
    if (!fileNumbers.has(value)) fileNumbers.set(value, ++filesSeen);
    return fileNumbers.get(value);
  });

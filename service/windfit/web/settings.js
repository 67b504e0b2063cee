// Turns the controls into the form fields of each route.

import { directionFields, speedFields } from "./columns.js";
import { byId } from "./dom.js";
import { chosenFamilies } from "./families.js";

const ABOUT_THE_FILE = ["missing_values", "multiplier", "censor_below"];
const ABOUT_THE_FITS = ["rank_by", "resolution", "dependence", "bootstrap", "power_curve"];

const filledIn = (fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value && value.name !== ""));

function valuesOf(...names) {
  const values = new FormData(byId("settings"));
  return Object.fromEntries(names.map((name) => [name, values.get(name)]));
}

export const readingFields = () => filledIn(Object.fromEntries(new FormData(byId("reading-form"))));

const sampleFields = () => ({
  ...speedFields(),
  ...valuesOf("missing_values", "multiplier", "air_density"),
});

/** `upload` is the file, with the fields by which `/inspect` read it. */
export const comparisonFields = (upload) =>
  filledIn({
    ...upload,
    ...sampleFields(),
    ...valuesOf("censor_below", ...ABOUT_THE_FITS),
    distributions: chosenFamilies(),
    plots: "true",
  });

/** Null when there are no directions. */
export function climateFields(upload) {
  const directions = directionFields();
  const rest = valuesOf("resolution", "dependence", "sectors");
  return directions && filledIn({ ...upload, ...sampleFields(), ...directions, ...rest });
}

/** A multiplier meant for the last file would silently spoil the next. */
export function resetFileSettings() {
  byId("reading-form").reset();
  for (const name of ABOUT_THE_FILE) byId(name).value = "";
}

const [curve, removal] = [byId("power_curve"), byId("remove-curve")];
curve.addEventListener("change", () => (removal.hidden = curve.files.length === 0));
removal.addEventListener("click", () => {
  curve.value = "";
  removal.hidden = true;
  curve.focus();
});

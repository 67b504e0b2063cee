// Builds the plain controls, before the other modules look for them. An id is a field of the API.

import { html } from "../dom.js";

const UNITS = Object.fromEntries(["m/s", "km/h", "knots", "mph", "km/day"].map((u) => [u, u]));

const field = (label, control) =>
  html("div", { class: "field" }, html("label", { for: control.id }, label), control);
const input = (id, label, attributes) => field(label, html("input", { id, ...attributes }));
const text = (id, label, placeholder) => input(id, label, { placeholder });
// A phone's keypad for numbers has no minus sign, so a number that may be negative is `text`.
const number = (id, label, placeholder) => input(id, label, { placeholder, inputmode: "decimal" });

function choice(id, label, titles) {
  const options = Object.entries(titles).map(([value, title]) => html("option", { value }, title));
  return field(label, html("select", { id }, options));
}

const GROUPS = {
  reading: [
    choice("separator", "Separator", {
      "": "Find it",
      ",": "Comma",
      ";": "Semicolon",
      tab: "Tab",
      space: "Spaces",
      none: "None: one column",
    }),
    choice("decimal", "Decimal mark", {
      "": "Find it",
      ".": "Point",
      ",": "Comma",
    }),
    number("header_row", "Header row", "Find it; 0 for none"),
    text("encoding", "Encoding", "Find it"),
    input("sheet", "Sheet", { placeholder: "Name or number", list: "sheets" }),
    text("time_column", "Time columns", "Find them"),
    text("time_format", "Time format", "such as %d/%m/%Y %H:%M"),
    choice("day_first", "Order of dates", {
      "": "Find it",
      true: "Day first",
      false: "Month first",
    }),
    text("latitude", "Grid latitude", "Degrees north"),
    text("longitude", "Grid longitude", "Degrees east"),
    text("weight_column", "Column of frequencies", "Find it"),
  ],
  speeds: [
    choice("column", "Speed column", {}),
    choice("unit", "Unit", { "": "Not stated (m/s assumed)", ...UNITS }),
    choice("direction_column", "Direction column", {}),
    number("height", "Measurement height (m)"),
    number("roughness", "Roughness length (m)"),
  ],
  sensor: [
    text("missing_values", "Codes for a missing value", "such as -999, 9999"),
    number("multiplier", "Multiply speeds by", "1"),
    number("censor_below", "Start-up speed", "None"),
    number("censor_above", "Top of the sensor’s range", "None"),
  ],
  period: [
    input("period-from", "From", { type: "datetime-local" }),
    input("period-to", "Until", { type: "datetime-local" }),
  ],
  site: [
    text("site_name", "Site name"),
    text("site_latitude", "Site latitude", "Degrees north"),
    text("site_longitude", "Site longitude", "Degrees east"),
    text("air_density", "Air density (kg/m³)", "1.225, or auto"),
    number("hub_height", "Hub height (m)", "As measured"),
    text("shear", "Shear exponent", "Measure it"),
    text("shear_columns", "Columns for the shear", "Those of the same boom"),
  ],
  files: [
    input("power_curve", "Power curve", { type: "file" }),
    input("reference", "Reference file", { type: "file" }),
    input("exclude", "Cleaning log", { type: "file" }),
  ],
  reference: [
    text("reference_column", "Reference speed column", "Find it"),
    text("reference_direction_column", "Reference direction column", "Find it"),
    choice("reference_unit", "Reference unit", { "": "As the file states", ...UNITS }),
  ],
  ranking: [
    choice("rank_by", "Rank by", {
      "": "AIC",
      aicc: "AICc",
      bic: "BIC",
      ks: "Kolmogorov-Smirnov",
      ad: "Anderson-Darling",
      cvm: "Cramér-von Mises",
      chi2: "Chi-squared",
      power_density_error: "Power density error",
      aep_error: "Annual energy error",
    }),
    number("bootstrap", "Bootstrap replicates", "None; 199 is usual"),
  ],
  sectors: [
    number("sectors", "Direction sectors", "12"),
    text("sector_offset", "Centre of the first sector (°)", "0"),
    text("direction_missing_values", "Codes for a missing direction", "such as 0, 990"),
    number("direction_multiplier", "Multiply directions by", "As the file states"),
  ],
  extremes: [
    text("return_periods", "Return periods (years)", "10, 50, 100"),
    choice("approach", "Events", {
      "": "Choose by length of record",
      annual_maxima: "Annual maxima",
      peaks: "Storm peaks",
    }),
    number("year_start", "First month of a year", "1"),
    number("min_coverage", "Least coverage of a year", "0.9"),
    number("threshold", "Storm threshold", "By rule"),
    number("separation", "Hours between storms", "48"),
  ],
};

for (const place of document.querySelectorAll("template[data-fields]")) {
  place.replaceWith(...GROUPS[place.dataset.fields]);
}

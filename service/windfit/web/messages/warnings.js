// Lists the warnings and failures of a reply, each in the part that it concerns.

import { byId, html } from "../dom.js";
import { isOn } from "../inputs/switches.js";
import { capitalised, familyTitle } from "../words.js";
import { titleOf } from "./controls.js";
import { inPageWords } from "./wording.js";

// A warning of a comparison that is not listed here is about the file or the record.
const OF_THE_WIND = {
  averaged_speeds: "The speeds are long averages",
  bad_air_readings: "Some readings of the air were passed over",
  clock_offset: "The two clocks may differ",
  far_extrapolation: "The hub is far above the sensors",
  implausible_shear: "The shear looks implausible",
  mixed_booms: "The shear mixes booms",
  power_curve_short: "The power curve ends early",
  predicted_speeds: "The speeds are predicted",
  reference_drifts: "The reference drifts",
  reference_faults: "The reference has faults",
  reference_gaps: "The reference has gaps",
  sea_level_pressure: "The pressure may be that at sea level",
  short_reference: "The reference is short",
  uncertain_shear: "The shear is uncertain",
  weak_reference: "The reference is weak",
};
const OF_THE_RANKING = {
  bounded_support: "The best fit has a bound",
  comparison_incomplete: "Some fits did not finish",
  nothing_ranked: "No fit could be ranked",
  overstated_weights: "AIC overstates the differences",
  sample_size_unknown: "The number of speeds is not known",
};
const TITLES = {
  ...OF_THE_WIND,
  ...OF_THE_RANKING,
  ambiguous_file: "The file leaves a choice",
  ambiguous_rows: "The file holds several series",
  bound_at_extreme: "A bound sits on the most extreme value",
  column_assumed: "The column is a guess",
  direction_codes: "Some directions are codes",
  implausible_direction: "The directions look implausible",
  implausible_speed: "Some speeds look implausible",
  infinite_moment: "A mean or power density is infinite",
  limiting_family: "Tends toward a simpler distribution",
  missing_code_assumed: "A value was taken to mean missing",
  missing_direction: "Some speeds have no direction",
  negative_support: "Gives some chance to speeds below zero",
  no_standard_errors: "No intervals",
  not_identifiable: "Some parameters cannot be told apart",
  not_mean_speed: "The column may not hold mean speeds",
  outside_support: "Rules out some speeds that were observed",
  parameter_on_edge: "A parameter is at the end of its range",
  quality_column: "Some speeds are of poor quality",
  ragged_rows: "Some rows are longer or shorter than the rest",
  rounded_data: "Rounding matters here",
  serial_correlation: "The order of the rows matters here",
  small_sample: "There are few values",
  split_numbers: "The speeds may have lost their decimals",
  text_in_column: "The column holds some text",
  thin_sector: "Some sectors have too few speeds",
  unbounded_likelihood: "The likelihood has no maximum",
  unit_assumed: "The unit is a guess",
};
// The page shows no verdict from tests that do not hold, and no likelihood of a sector.
const OF_NOTHING_SHOWN = ["classical_p_values", "no_likelihood"];
const REMEDIES = {
  irregular_times: "screen",
  rounded_data: "resolution",
  serial_correlation: "dependence",
  stuck_sensor: "screen",
  stuck_vane: "screen",
};

function partOf({ code }) {
  if (code in OF_THE_WIND) return "wind";
  return code in OF_THE_RANKING ? "distribution" : "record";
}

export const warningsOf = (part, warnings) => warnings.filter((each) => partOf(each) === part);

/** Those of `warnings` that are not among the `shown`. One switch mends a fault in every part. */
export function newWarnings(warnings, shown) {
  const keyOf = ({ code, message }) => (code in REMEDIES ? code : message);
  return warnings.filter((each) => !shown.map(keyOf).includes(keyOf(each)));
}

const item = (title, message, remedy) =>
  html("li", {}, html("b", {}, `${title}. `), inPageWords(message), remedy);

function warningItem({ code, message }) {
  const title = TITLES[code] ?? capitalised(code.replaceAll("_", " "));
  const name = REMEDIES[code];
  if (!name || isOn(name)) return item(title, message);
  // The button stands in place of the advice to set `auto`.
  const facts = message.replace(/(?<=\.) [^.]*`auto`[^.]*\./, "");
  const attributes = { type: "button", class: "link", onclick: () => byId(name).click() };
  return item(title, facts, [" ", html("button", attributes, `Switch on “${titleOf(name)}”`)]);
}

export const relevant = (warnings) =>
  warnings.filter(({ code }) => !OF_NOTHING_SHOWN.includes(code));

export const warningItems = (warnings) => relevant(warnings).map(warningItem);

export const failureItems = (failed) =>
  failed.map(({ distribution, message }) => item(familyTitle(distribution), message));

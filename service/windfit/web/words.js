// Turns the names and numbers of a reply into what a reader sees.

const NO_VALUE = "–";
const SPELLINGS = { gev: "GEV", frechet: "Fréchet" };

const WARNING_TITLES = {
  bound_at_extreme: "A bound sits on the most extreme value",
  classical_p_values: "The p-values are only a rough guide",
  column_assumed: "The column is a guess",
  direction_codes: "Some directions are codes",
  implausible_direction: "The directions look implausible",
  implausible_speed: "Some speeds look implausible",
  infinite_moment: "A mean or power density is infinite",
  limiting_family: "Tends toward a simpler distribution",
  missing_code_assumed: "A value was taken to mean missing",
  missing_direction: "Some speeds have no direction",
  negative_support: "Gives some chance to speeds below zero",
  no_standard_errors: "No error bars",
  not_identifiable: "Some parameters cannot be told apart",
  not_mean_speed: "The column may not hold mean speeds",
  outside_support: "Rules out some speeds that were observed",
  parameter_on_edge: "A parameter is at the end of its range",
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

export const STATUS_WORDS = {
  boundary: "on an edge",
  limit: "at a limit",
  not_converged: "not converged",
};

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

export const warningTitle = (code) =>
  WARNING_TITLES[code] ?? capitalised(code.replaceAll("_", " "));

/** `weibull3` as "Weibull, 3 parameters". */
export function familyTitle(name) {
  const [, stem, count] = name.match(/^(.*?)([23]?)$/);
  const words = stem
    .replace(/(quasi|kumaraswamy)_/, "$1-")
    .replaceAll("_", " ")
    .replace(/gaussian|lindley|pareto|weibull/, capitalised);
  return (SPELLINGS[stem] ?? capitalised(words)) + (count && `, ${count} parameters`);
}

function formatted(value, options) {
  if (value === null || value === undefined) return NO_VALUE;
  return value.toLocaleString("en", { signDisplay: "negative", ...options }).replace("-", "−");
}

const places = (digits) => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });

export const fixed = (value, digits = 0) => formatted(value, places(digits));

export function significant(value, digits = 4) {
  const extreme = value && (Math.abs(value) >= 1e7 || Math.abs(value) < 1e-4);
  const notation = extreme ? "scientific" : "standard";
  return formatted(value, { maximumSignificantDigits: digits, notation });
}

export const pValue = (value) => (value !== null && value < 0.001 ? "<0.001" : fixed(value, 3));

export const percent = (share, digits = 1) =>
  formatted(share, { style: "percent", ...places(digits) });

export const smallShare = (share) => (share > 0 && share < 0.0005 ? "<0.1%" : percent(share));

export const signedPercent = (share) =>
  Math.abs(share) >= 100
    ? "> +9,999%"
    : formatted(share, { style: "percent", signDisplay: "exceptZero", ...places(1) });

export const counted = (count, noun) => `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;

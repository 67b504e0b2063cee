// Turns the names and numbers of a reply into what a reader sees.

const NO_VALUE = "–";
const SPELLINGS = { gev: "GEV", frechet: "Fréchet" };

const WARNING_TITLES = {
  bound_at_extreme: "A bound sits on the most extreme value",
  implausible_speed: "Some speeds look implausible",
  infinite_moment: "A mean or power density is infinite",
  limiting_family: "Tends toward a simpler distribution",
  negative_support: "Gives some chance to speeds below zero",
  not_identifiable: "Some parameters cannot be told apart",
  rounded_data: "The speeds are rounded",
  serial_correlation: "Successive speeds are not independent",
  small_sample: "There are few values",
  unbounded_likelihood: "The likelihood has no maximum",
  unit_assumed: "The unit is a guess",
};

export const STATUS_WORDS = {
  boundary: "on an edge",
  limit: "at a limit",
  not_converged: "not converged",
};

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

export const warningTitle = (code) => WARNING_TITLES[code] ?? capitalised(code.replaceAll("_", " "));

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

export const percent = (share, digits = 1) =>
  formatted(share, { style: "percent", ...places(digits) });

export const smallShare = (share) => (share > 0 && share < 0.0005 ? "<0.1%" : percent(share));

export const signedPercent = (share) =>
  Math.abs(share) >= 100
    ? "> +9,999%"
    : formatted(share, { style: "percent", signDisplay: "exceptZero", ...places(1) });

export const counted = (count, noun) => `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;

// Turns the names and numbers of a reply into what a reader sees.

export const NO_VALUE = "–";

export const STATUS_WORDS = {
  boundary: "on an edge",
  limit: "at a limit",
  not_converged: "not converged",
};

export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** The server's title for each distribution's name. */
export const familyTitles = new Map();

export const familyTitle = (name) => familyTitles.get(name) ?? name;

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

export const listed = (items) => new Intl.ListFormat("en-GB").format(items);

/** An upper limit of null is one that the data cannot set. */
export function range(interval, digits) {
  if (!interval || interval[0] === null) return NO_VALUE;
  const [low, high] = interval.map((end) => fixed(end, digits));
  return interval[1] === null ? `${low} or more` : `${low} to ${high}`;
}

export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

// The page works on the record's own clock, so a stamp's offset and the user's zone play no part.
export const clockOf = (stamp) => Date.parse(`${stamp.replace(/(Z|[+-]\d\d:\d\d)$/, "")}Z`);

export const stampOf = (clock) => new Date(clock).toISOString().slice(0, 19);

export const monthName = (stamp) => `${MONTHS[stamp.slice(5, 7) - 1]} ${stamp.slice(0, 4)}`;

export const day = (stamp) => `${Number(stamp.slice(8, 10))} ${monthName(stamp)}`;

export const moment = (stamp) => `${day(stamp)} ${stamp.slice(11, 16)}`;

const SECONDS_IN = { year: 31_536_000, day: 86_400, hour: 3600, minute: 60, second: 1 };

export function duration(seconds) {
  const units = Object.entries(SECONDS_IN);
  const [unit, length] = units.find(([, each]) => seconds >= each) ?? units.at(-1);
  const count = significant(seconds / length, 3);
  return `${count} ${unit}${count === "1" ? "" : "s"}`;
}

export const signed = (value, digits) =>
  formatted(value, { signDisplay: "exceptZero", ...places(digits) });

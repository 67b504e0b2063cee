// The columns of figures in the ranking, each with its meaning for the legend.

import { NO_VALUE, fixed, percent, signedPercent, significant } from "../words.js";

const VERDICTS = { true: "pass", false: "reject" };

const size = (value) => (typeof value === "number" ? Math.abs(value) : null);
const tenths = (value) => fixed(value, 1);
const error = (name) => ({
  criterion: name,
  value: (fit) => fit.wind[name],
  format: signedPercent,
  order: size,
});
const information = (name) => ({
  criterion: name,
  value: (fit) => fit.criteria[name],
  format: tenths,
});
const statistic = (test, digits) => ({
  criterion: test,
  value: (fit) => fit.gof[test].statistic,
  format: (value) => (value >= 1e7 ? significant(value, 3) : fixed(value, digits)),
});

// The first click on a heading puts the best first: the least `order`, or else the least `value`.
// A column that `isRare` is shown only when the fits are ranked by its `criterion`.
const SCORES = [
  {
    title: "ΔAIC",
    meaning: "AIC less the best AIC. It charges for each parameter; less is better.",
    criterion: "aic",
    value: (fit) => fit.delta_aic,
    format: tenths,
  },
  {
    title: "Weight",
    meaning: "The share of belief among these fits. It does not say that any of them is good.",
    value: (fit) => fit.akaike_weight,
    format: percent,
    descending: true,
    isWeight: true,
  },
  {
    title: "AICc",
    meaning: "AIC, corrected for a small sample. Less is better.",
    ...information("aicc"),
    isRare: true,
  },
  {
    title: "BIC",
    meaning: "Like AIC, with a higher charge for each parameter.",
    ...information("bic"),
  },
  {
    title: "KS",
    meaning: "Kolmogorov-Smirnov: the largest error of a fitted probability.",
    ...statistic("ks", 4),
  },
  {
    title: "AD",
    meaning: "Anderson-Darling: the misfit, with more weight on the tails.",
    ...statistic("ad", 2),
  },
  {
    title: "CvM",
    meaning: "Cramér-von Mises: the squared error of the fitted probabilities.",
    ...statistic("cvm", 3),
    isRare: true,
  },
  {
    title: "χ²",
    meaning: "Chi-squared: the misfit of the counts in bins.",
    ...statistic("chi2", 1),
    isRare: true,
  },
  {
    title: "Tests",
    meaning: "A fit passes if two of KS, AD and chi-squared do, at the 5% level.",
    value: (fit) => VERDICTS[fit.tests?.accepted],
    format: (word) => word ?? NO_VALUE,
  },
  {
    title: "Power error",
    meaning: "The fit’s power density against that of the speeds.",
    ...error("power_density_error"),
  },
  {
    title: "Energy error",
    meaning: "The fit’s annual energy against that of the speeds.",
    ...error("aep_error"),
  },
];

/** The columns that have something to show. The one that sets the ranking `isScore`. */
export function scoresFor(fits, { rankBy, hasWeights }) {
  return SCORES.map((column) => ({ ...column, isScore: column.criterion === rankBy }))
    .filter(({ isRare, isScore, isWeight }) => (isScore || !isRare) && (hasWeights || !isWeight))
    .filter(({ value }) => fits.some((fit) => (value(fit) ?? null) !== null));
}

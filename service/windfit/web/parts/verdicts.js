// Decides whether a comparison's tests hold for its record. The page shows no others.

import { fixed } from "../words.js";

const warns = ({ warnings }, code) => warnings.some((each) => each.code === code);

/** Why not even a bootstrap would give a valid test, or else "". */
export function obstacleToTests(reply) {
  if (warns(reply, "predicted_speeds")) {
    return "no test holds for predicted speeds. Remove the reference to test the measured ones";
  }
  if (reply.sample.n === null) return "the file gives shares, and not the number of speeds";
  if (warns(reply, "serial_correlation")) {
    return "successive speeds are correlated, and “Allow for serial correlation” is off";
  }
  if (warns(reply, "rounded_data")) {
    return "the speeds are coarsely rounded, and “Allow for rounding” is off";
  }
  return "";
}

/** Why the classical tests do not hold, although a bootstrap would, or else "". */
export function needForBootstrap({ sample: { n, effective_n }, record }) {
  if (effective_n !== null) {
    const worth = `These ${fixed(n)} are worth about ${fixed(effective_n)} independent ones`;
    return `the classical tests need independent speeds. ${worth}`;
  }
  return record?.applied.includes("balance") ? "the classical tests need equal weights" : "";
}

/** The fit's `gof` if its p-values hold, and else null. */
export function validTests({ gof }, reply) {
  if (obstacleToTests(reply)) return null;
  return gof.p_value_method === "bootstrap" || !needForBootstrap(reply) ? gof : null;
}

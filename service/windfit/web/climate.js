// Asks for the wind climate that goes with a comparison, and shows it.

import { postForm } from "./api.js";
import { byId } from "./dom.js";
import { showSettingProblem } from "./problems.js";
import { showRose } from "./rose.js";
import { warningItems } from "./warnings.js";

/**
 * `fields` is null when there are no directions. The warnings in `alreadyShown` are not repeated.
 * Resolves to whether there is a rose.
 */
export async function showClimate(fields, alreadyShown, signal) {
  const status = byId("climate-status");
  byId("climate").hidden = !fields;
  byId("climate-body").hidden = true;
  if (!fields) return false;
  status.textContent = "Fitting the sectors…";
  try {
    const response = await postForm("climate/file", { ...fields, plots: "true" }, { signal });
    const climate = await response.json();
    const isNew = ({ message }) => !alreadyShown.some((shown) => shown.message === message);
    byId("climate-warnings").replaceChildren(...warningItems(climate.warnings.filter(isNew)));
    showRose(climate);
    byId("climate-body").hidden = false;
    status.textContent = "Share of time by speed. Petals point to where the wind comes from.";
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    status.textContent = "There is no rose for these settings.";
    showSettingProblem(error, byId("climate-error"));
    return false;
  }
}

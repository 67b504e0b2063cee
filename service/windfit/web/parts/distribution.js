// Part 3: which distribution?

import { byId, fill } from "../dom.js";
import { failureItems, warningItems, warningsOf } from "../messages/warnings.js";
import { counted, familyTitle, listed } from "../words.js";
import { showFigures } from "./figures.js";
import { showPanels } from "./panels.js";
import { open } from "./part.js";
import { Ranking } from "./ranking.js";
import { needForBootstrap, obstacleToTests, validTests } from "./verdicts.js";

const MOST_NAMED = 3;

let comparison = null;
let ranking = null;
let chosen = [];

/** The fits that are drawn. */
export const chosenFits = () => chosen;

export function showDistributions(reply) {
  const { results, failed, warnings } = (comparison = reply);
  open("distribution");
  byId("verdict").textContent = answer(reply);
  fill("distribution-warnings", warningItems(warningsOf("distribution", warnings)));
  byId("failures").hidden = failed.length === 0;
  byId("failure-count").textContent = `Could not fit ${counted(failed.length, "distribution")}`;
  fill("failure-list", failureItems(failed));
  const fits = results.map((fit) => ({ ...fit, tests: validTests(fit, reply) }));
  // Akaike weights rest on the same assumptions as the classical tests.
  const hasWeights = !obstacleToTests(reply) && !needForBootstrap(reply);
  ranking = new Ranking(fits, { rankBy: reply.rank_by, hasWeights }, (drawn) => {
    chosen = drawn.map(({ fit }) => fit);
    showPanels(drawn, results[0]);
    showFigures(drawn);
  });
  showOffer();
}

/** Adds the verdicts of a bootstrap on some of the fits. */
export function showTests(reply) {
  for (const tested of reply.results) {
    const fit = ranking.fits.find(({ distribution }) => distribution === tested.distribution);
    Object.assign(fit, { tests: validTests(tested, reply), warnings: tested.warnings });
  }
  ranking.draw();
  showOffer();
}

function answer({ results: [best, ...others], rank_by }) {
  if (best.rank === null) return "No fit could be ranked.";
  const name = familyTitle(best.distribution);
  if (others.length === 0) return `Only ${name} was fitted.`;
  const criterion = [...byId("rank_by").options].find(({ value }) => (value || "aic") === rank_by);
  const first = `${name} ranks first by ${criterion.text}`;
  const tied = others.filter((fit) => fit.tied).map((fit) => familyTitle(fit.distribution));
  if (!best.tied || tied.length === 0) return `${first}.`;
  const among = tied.includes("Weibull") ? ", among them Weibull" : "";
  const rivals = tied.length > MOST_NAMED ? `${tied.length} others${among}` : listed(tied);
  return `${first}, but this record cannot tell it from ${rivals}.`;
}

function showOffer() {
  const obstacle = obstacleToTests(comparison);
  const methods = new Set(ranking.fits.map(({ tests }) => tests?.p_value_method));
  const isAllTested = methods.size === 1 && methods.has("bootstrap");
  byId("tests").hidden = isAllTested;
  byId("test").hidden = Boolean(obstacle);
  byId("tests-note").textContent = offer(obstacle || needForBootstrap(comparison), methods);
}

function offer(cause, methods) {
  if (!cause) return "Classical tests pass too easily, because the parameters were fitted.";
  const scope = methods.has("bootstrap") ? "The other fits have" : "There is";
  return `${scope} no verdict, because ${cause}.`;
}

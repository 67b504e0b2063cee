// Shows a finished comparison.

import { byId, html } from "./dom.js";
import { showFigures } from "./figures.js";
import { showPanels } from "./panels.js";
import { Ranking } from "./ranking.js";
import { failureItems, warningItems } from "./warnings.js";
import { counted, familyTitle, fixed } from "./words.js";

export function hideResults() {
  byId("results").hidden = true;
}

/** `origin` names the data, and `onChoose` is told which fits are drawn. */
export function showResults({ results, failed, sample, warnings, rank_by }, origin, onChoose) {
  byId("verdict").textContent = verdict(results[0]);
  const criterion = [...byId("rank_by").options].find(({ value }) => (value || "aic") === rank_by);
  byId("origin").textContent = `${origin} · ranked by ${criterion.text}`;
  byId("sample").replaceChildren(...facts(sample, results[0].unit));
  byId("warnings").replaceChildren(...warningItems(warnings));
  byId("failures").hidden = failed.length === 0;
  byId("failure-count").textContent = `Could not fit ${counted(failed.length, "distribution")}`;
  byId("failure-list").replaceChildren(...failureItems(failed));
  new Ranking(results, rank_by, (chosen) => {
    showPanels(chosen, results[0]);
    showFigures(chosen);
    onChoose(chosen.map(({ fit }) => fit));
  });
  byId("results").hidden = false;
  byId("ranking").parentElement.scrollTo(0, 0);
  byId("verdict").focus({ preventScroll: true });
  byId("verdict").scrollIntoView();
}

const verdict = ({ rank, distribution }) =>
  rank ? `Best fit: ${familyTitle(distribution)}` : "No fit could be ranked";

function facts(sample, unit) {
  const speed = (value) => `${fixed(value, 2)} ${unit}`;
  const shown = [
    ["Values", sample.n, fixed],
    ["Missing", sample.missing, fixed],
    ["Calms", sample.calms, fixed],
    ["Mean", sample.mean, speed],
    ["Median", sample.median, speed],
    ["Standard deviation", sample.std, speed],
    ["Maximum", sample.max, speed],
  ].filter(([, value]) => typeof value === "number");
  return shown.map(([name, value, format]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, format(value))),
  );
}

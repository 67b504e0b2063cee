// Wires the steps together: read a file, compare distributions on it, show what came back.

import { postForm, streamForm } from "./api.js";
import { showClimate } from "./climate.js";
import { clearColumns, hasSpeeds, showColumns, speedsTitle } from "./columns.js";
import { byId, html } from "./dom.js";
import { offerClimateDownloads, offerDownloads } from "./downloads.js";
import { loadFamilies } from "./families.js";
import { clearProblems, showProblem, showSettingProblem } from "./problems.js";
import { hideResults, showResults } from "./results.js";
import { climateFields, comparisonFields, readingFields, resetFileSettings } from "./settings.js";
import { watchSources } from "./source.js";

let data = null;
let running = new AbortController();

/** Whatever is still under way answers an older question, so it is stopped. */
function startAfresh() {
  running.abort();
  running = new AbortController();
  clearProblems();
  hideResults();
  showBusy(false);
  byId("run-status").textContent = "";
  return running.signal;
}

async function inspect() {
  const signal = startAfresh();
  const { file } = data;
  // The columns on offer hold only for this reading, whatever is typed into its form later.
  data.upload = { file, ...readingFields() };
  byId("controls").disabled = true;
  byId("reading").hidden = false;
  clearColumns();
  byId("data-status").textContent = `Reading ${file.name}…`;
  try {
    const response = await postForm("inspect", data.upload, { signal });
    const inspection = await response.json();
    await loadFamilies();
    signal.throwIfAborted();
    byId("data-status").textContent = `${file.name}: ${showColumns(inspection)}`;
    byId("sheets").replaceChildren(...inspection.sheets.map((name) => html("option", {}, name)));
    byId("controls").disabled = false;
    byId(hasSpeeds() ? "run" : "column").focus();
  } catch (error) {
    if (signal.aborted) return;
    byId("data-status").textContent = `${file.name} could not be read.`;
    showSettingProblem(error, byId("data-error"));
  }
}

async function compare() {
  const signal = startAfresh();
  try {
    const fields = comparisonFields(data.upload);
    const sectorFields = climateFields(data.upload);
    const origin = `${data.file.name} · ${speedsTitle()}`;
    showBusy(true);
    const reply = await streamForm("compare/file", fields, { onProgress: showProgress, signal });
    showBusy(false);
    let chosen = [];
    showResults(reply, origin, (fits) => (chosen = fits));
    offerDownloads(reply, fields, () => chosen, data.madeHere);
    const hasRose = await showClimate(sectorFields, reply.warnings, signal);
    if (hasRose) offerClimateDownloads(sectorFields);
  } catch (error) {
    if (signal.aborted) return;
    showBusy(false);
    showSettingProblem(error, byId("run-error"));
  }
}

function showBusy(busy) {
  const [run, cancel, progress] = ["run", "cancel", "progress"].map(byId);
  const hadFocus = document.activeElement === cancel;
  progress.removeAttribute("value");
  progress.hidden = cancel.hidden = !busy;
  byId("run-status").textContent = busy ? "Comparing…" : "";
  if (hadFocus && !busy) run.focus();
}

function showProgress({ done, total }) {
  // The first task reads the file, before the number of fits is known.
  if (total > 1) Object.assign(byId("progress"), { max: total, value: done });
}

watchSources((file, madeHere) => {
  data = { file, madeHere };
  resetFileSettings();
  inspect();
});

for (const [form, step] of Object.entries({ "reading-form": inspect, settings: compare })) {
  byId(form).addEventListener("submit", (event) => {
    event.preventDefault();
    step();
  });
}

byId("cancel").addEventListener("click", () => {
  startAfresh();
  byId("run-status").textContent = "Cancelled.";
});

loadFamilies().catch((error) => showProblem(error, byId("data-error")));

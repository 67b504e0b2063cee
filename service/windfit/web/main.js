// Wires the steps together: read a file, then analyse it again whenever a control is applied.

import { isWorking, startWork } from "./activity.js";
import { analyse, forgetAnalysis, markUnapplied } from "./analysis.js";
import { postForm } from "./api.js";
import { byId, html } from "./dom.js";
import { attach, detachMadeFiles } from "./inputs/attachments.js";
import { clearColumns, currentPicks, hasSpeeds, pick, showColumns } from "./inputs/columns.js";
import { loadFamilies } from "./inputs/families.js";
import { clearPeriods } from "./inputs/periods.js";
import { clearConditions, offerColumns } from "./inputs/rows.js";
import { watchSources } from "./inputs/source.js";
import { resetSwitches } from "./inputs/switches.js";
import { clearProblems, showProblem, showSettingProblem } from "./messages/problems.js";
import { warningItems } from "./messages/warnings.js";
import { readingFields, signatureOf } from "./requests.js";

// A height or a multiplier that was meant for the last file would silently spoil the next.
const FORMS_OF_A_FILE = ["reading", "speeds", "period", "site", "sector", "extremes"];

/** The file, the fields by which it was read, and what `/inspect` found. */
let data = null;

/** Resolves to whether the file could be read. */
async function inspect(file, picks) {
  const work = startWork();
  const upload = { file, ...readingFields() };
  data = { upload, inspection: null };
  clearProblems();
  forgetAnalysis();
  clearColumns();
  byId("results").hidden = byId("controls").disabled = true;
  byId("reading").hidden = false;
  byId("file-warnings").replaceChildren();
  byId("data-status").textContent = `Reading ${file.name}…`;
  try {
    const inspection = await (await postForm("inspect", upload, work)).json();
    await loadFamilies();
    work.signal.throwIfAborted();
    data.inspection = inspection;
    showInspection(file, inspection, picks);
    return true;
  } catch (error) {
    if (work.signal.aborted) return false;
    byId("data-status").textContent = `${file.name} could not be read.`;
    showSettingProblem(error, byId("data-error"));
    return false;
  } finally {
    work.end();
  }
}

function showInspection(file, inspection, picks) {
  byId("data-status").textContent = `${file.name}: ${showColumns(inspection)}`;
  byId("sheets").replaceChildren(...inspection.sheets.map((name) => html("option", {}, name)));
  pick(picks);
  offerColumns(inspection.columns);
  for (const id of ["period-form", "extremes-form"]) byId(id).hidden = !inspection.time;
  byId("record-controls").hidden = Boolean(inspection.sectors);
  byId("ranking-form").hidden = inspection.format === "lib";
  // The picker itself asks for a column.
  const doubts = inspection.warnings.filter(({ code }) => code !== "ambiguous_column");
  byId("file-warnings").replaceChildren(...warningItems(doubts));
  byId("results").hidden = byId("controls").disabled = false;
  byId(hasSpeeds() ? "run" : "column").focus();
}

/** The columns on offer hold for one reading only, so a changed reading comes first. */
async function update(options) {
  const { file } = data.upload;
  const isRead = signatureOf({ file, ...readingFields() }) === signatureOf(data.upload);
  if (isRead || (await inspect(file, currentPicks()))) analyse(data, options);
}

function resetFileSettings() {
  byId("reading").open = false;
  detachMadeFiles();
  const [curve] = byId("power_curve").files;
  for (const name of FORMS_OF_A_FILE) byId(`${name}-form`).reset();
  attach("power_curve", curve);
  for (const name of ["reference", "exclude"]) attach(name);
  clearPeriods();
  clearConditions();
  resetSwitches();
}

watchSources(async (file, example) => {
  resetFileSettings();
  if (!(await inspect(file, { speeds: example?.speeds })) || !example) return;
  byId("hub_height").value = example.hubHeight;
  if (!byId("power_curve").files.length) attach("power_curve", example.powerCurve);
  analyse(data, { showsSummary: true });
});

byId("reading-form").addEventListener("submit", (event) => {
  event.preventDefault();
  inspect(data.upload.file, currentPicks());
});

for (const form of document.querySelectorAll("form.settings")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    update({ showsSummary: form.id === "speeds-form" });
  });
  for (const type of ["input", "edit"]) {
    form.addEventListener(type, () => isWorking() || markUnapplied());
  }
}

// Switches, periods and the buttons in warnings take effect at once.
document.addEventListener("apply", () => update());
byId("refresh").addEventListener("click", () => update());

loadFamilies().catch((error) => showProblem(error, byId("data-error")));

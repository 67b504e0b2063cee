// The periods that the user excludes, and the one to which the record is cut.

import { Problem } from "../api.js";
import { applyNow, byId, fill, html } from "../dom.js";
import { clearProblems, showSettingProblem } from "../messages/problems.js";
import { moment } from "../words.js";

let excluded = [];
let kept = null;

/** `exclude` holds a cleaning `log` or periods. Beside a log, the periods have their own field. */
export function periodFields(log) {
  const periods = excluded.length ? JSON.stringify(excluded) : "";
  return { ...kept, ...(log ? { exclude: log, also_exclude: periods } : { exclude: periods }) };
}

/** A period has a `start`, an `end` or both, as stamps on the record's clock. */
export function excludePeriod(period) {
  excluded.push(period);
  changed();
}

export function clearPeriods() {
  [excluded, kept] = [[], null];
  showPeriods();
}

function changed() {
  showPeriods();
  applyNow();
}

function showPeriods() {
  const forget = (period) => (excluded = excluded.filter((other) => other !== period));
  fill(
    "periods",
    kept && item("Kept", kept, () => (kept = null)),
    excluded.map((period) => item("Excluded", period, () => forget(period))),
  );
}

function item(fate, period, undo) {
  const { start, end } = period;
  const span = [start && `from ${moment(start)}`, end && `until ${moment(end)}`];
  const text = [fate, ...span].filter(Boolean).join(" ");
  const onclick = () => {
    undo();
    byId("period-form").querySelector("button").focus({ preventScroll: true });
    changed();
  };
  const attributes = { type: "button", class: "link", "aria-label": `Undo: ${text}`, onclick };
  return html("li", {}, html("span", {}, text), html("button", attributes, "Undo"));
}

function typedPeriod() {
  const controls = [byId("period-from"), byId("period-to")];
  const [start, end] = controls.map(({ value }) => value || undefined);
  const unfinished = controls.find(({ validity }) => validity.badInput);
  const refuse = (detail, { id }) => new Problem({ detail, field: id });
  if (unfinished) throw refuse("Give both the date and the time of day.", unfinished);
  if (!start && !end) throw refuse("Give the start of the period, its end or both.", controls[0]);
  if (start && end && end <= start) throw refuse("The end must follow the start.", controls[1]);
  return { start, end };
}

byId("period-form").addEventListener("submit", (event) => {
  event.preventDefault();
  clearProblems();
  try {
    if (event.submitter?.value === "keep") kept = typedPeriod();
    else excluded.push(typedPeriod());
  } catch (error) {
    showSettingProblem(error, byId("run-error"));
    return;
  }
  event.target.reset();
  changed();
});

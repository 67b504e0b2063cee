// Asks the API the five questions, and hands each reply to the parts that show it.
// The service keeps no files, so each request is an upload. No request is therefore sent twice.

import { isWorking, say, startWork } from "./activity.js";
import { Problem, streamForm } from "./api.js";
import { byId } from "./dom.js";
import { offerDownloads, withdrawDownloads } from "./downloads.js";
import { speedsTitle } from "./inputs/columns.js";
import { showSwitches } from "./inputs/switches.js";
import { controlOf } from "./messages/controls.js";
import { clearProblems, showSettingProblem } from "./messages/problems.js";
import { showClimate } from "./parts/climate.js";
import { showCycles } from "./parts/cycles.js";
import { chosenFits, showDistributions, showTests } from "./parts/distribution.js";
import { showExtremes } from "./parts/extremes.js";
import { explain, markStale } from "./parts/part.js";
import { showRecord } from "./parts/record.js";
import { showSummary, showWarningCount } from "./parts/summary.js";
import { showWind } from "./parts/wind.js";
import { requestsFor, signatureOf } from "./requests.js";

const FROM_COMPARISON = ["record", "wind", "distribution", "cycles"];
const PARTS = [...FROM_COMPARISON, "climate", "extremes"];
const REPLICATES = "199";
const MOST_REMEMBERED = 30;
const NO_RESULT = "There is no result for these settings.";
const ONLY_WEIBULLS = "A .lib file holds a Weibull distribution for each sector, and no speeds.";

/** The reply or the refusal of each request that was sent for this file, by its signature. */
const outcomes = new Map();
/** The `requests` whose `replies` are on the page, and the `data` that they are about. */
let shown = null;

export function forgetAnalysis() {
  outcomes.clear();
  withdraw("Press Analyse to see this.");
}

function withdraw(reason) {
  shown = null;
  byId("summary").hidden = true;
  withdrawDownloads();
  // The two halves of part 4 share one line.
  for (const part of PARTS) explain(part, part === "climate" ? "" : reason);
}

async function ask(operation, fields, work) {
  const signature = operation + signatureOf(fields);
  if (!outcomes.has(signature)) {
    const outcome = await streamForm(`${operation}/file`, fields, work).catch((error) => {
      if (error.isFinal) return error;
      throw error;
    });
    work.signal.throwIfAborted();
    if (outcomes.size >= MOST_REMEMBERED) outcomes.delete(outcomes.keys().next().value);
    if (isCutShort(outcome)) return outcome;
    outcomes.set(signature, outcome);
  }
  const outcome = outcomes.get(signature);
  if (outcome instanceof Problem) throw outcome;
  return outcome;
}

/** A reply that met its deadline may be whole the next time. */
const isCutShort = ({ warnings = [], results = [] }) =>
  [...warnings, ...results.flatMap((fit) => fit.warnings)].some(({ code }) =>
    ["comparison_incomplete", "bootstrap_cut_short"].includes(code),
  );

export async function analyse(data, { showsSummary = false } = {}) {
  const work = startWork("Analysing…");
  const before = shown;
  clearProblems();
  try {
    const now = { requests: requestsFor(data), replies: {}, data };
    markStale(staleParts(before, now.requests));
    // The other routes would repeat a refusal of the record, so they wait for this one.
    await (now.requests.compare ? compare : readWeibulls)(now, before, work);
    shown = now;
    byId("file-warnings").replaceChildren();
    if (showsSummary) byId("origin").focus({ preventScroll: true });
    if (showsSummary) byId("summary").scrollIntoView();
    withdrawDownloads();
    if (now.requests.compare) await askTheRest(now, work);
    work.signal.throwIfAborted();
  } catch (error) {
    if (!work.signal.aborted) {
      withdraw(NO_RESULT);
      showSettingProblem(error, byId("run-error"));
    }
  } finally {
    work.end();
    if (!isWorking()) settle();
  }
}

function staleParts(before, requests) {
  const differs = (name) => signatureOf(before?.requests[name]) !== signatureOf(requests[name]);
  return PARTS.filter((part) => differs(FROM_COMPARISON.includes(part) ? "compare" : part));
}

function settle() {
  markStale([]);
  if (!shown) return;
  showWarningCount();
  offerDownloads(shown, chosenFits);
  markUnapplied();
}

async function compare({ requests, replies }, before, work) {
  const reply = (replies.compare = await ask("compare", requests.compare, work));
  const weibull = reply.results.find(({ distribution }) => distribution === "weibull");
  showSummary(originOf(requests), weibull, reply.record);
  showSwitches(reply.record);
  showRecord(reply);
  if (reply === before?.replies.compare) {
    // The user's order and choice of fits stay, and so do their tests.
    requests.bootstrap = before.requests.bootstrap;
    replies.bootstrap = before.replies.bootstrap;
    return;
  }
  showWind(weibull, reply);
  showDistributions(reply);
  showCycles(reply);
}

async function readWeibulls({ requests, replies }, _, work) {
  const reply = (replies.climate = await ask("climate", requests.climate, work));
  for (const part of PARTS) explain(part, ONLY_WEIBULLS);
  // The energy is that of the sectors together, which one Weibull only approximates.
  const weibull = { ...reply.all_sectors, wind: reply.wind };
  showSummary(originOf(requests), weibull, { height: reply.source.height });
  showWind(weibull, { warnings: [] });
  showClimate(reply, []);
}

function originOf({ site, report }) {
  const name = site.site && JSON.parse(site.site).name;
  return [name, report.file.name, speedsTitle()].filter(Boolean).join(" · ");
}

/** These two parts fail alone, and say why. */
function askTheRest({ requests, replies }, work) {
  const { warnings, record } = replies.compare;
  const isDated = Boolean(record?.first);
  const fill = async (part, show, lack) => {
    if (!requests[part] || (part === "extremes" && !isDated)) return explain(part, lack);
    if (!byId(part).classList.contains("filled")) explain(part, "Working…");
    try {
      replies[part] = await ask(part, requests[part], work);
      show(replies[part], warnings, Boolean(requests.compare.reference));
    } catch (error) {
      // Newer work fills the part itself, and must not be overwritten.
      if (work.isReplaced()) return;
      if (work.signal.aborted) return explain(part, "Cancelled. Press Analyse to see this.");
      const control = controlOf(error.field);
      const isOwnSetting = byId(part).contains(control) && control.value;
      explain(part, isOwnSetting ? NO_RESULT : error);
      if (isOwnSetting) showSettingProblem(error, byId("run-error"));
    }
  };
  return Promise.all([
    fill("climate", showClimate, "There is no rose, because no column of directions is chosen."),
    fill("extremes", showExtremes, "Return levels need the time of each speed, and there is none."),
  ]);
}

/** Says so when the controls no longer match the results. */
export function markUnapplied() {
  if (!shown) return;
  let differs = true;
  try {
    differs = signatureOf(requestsFor(shown.data).report) !== signatureOf(shown.requests.report);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
  byId("unapplied").hidden = !differs;
}

// A bootstrap of every family would take minutes on a long record.
byId("test").addEventListener("click", async () => {
  if (isWorking()) return say("Wait for the work that is under way, or cancel it.");
  const { requests, replies } = shown;
  const { plots, ...fields } = requests.compare;
  const distributions = chosenFits()
    .map((fit) => fit.distribution)
    .join(",");
  const request = { ...fields, distributions, bootstrap: fields.bootstrap ?? REPLICATES };
  const work = startWork("Testing by bootstrap…");
  clearProblems();
  try {
    replies.bootstrap = await ask("compare", request, work);
    requests.bootstrap = request;
    showTests(replies.bootstrap);
  } catch (error) {
    if (!work.signal.aborted) showSettingProblem(error, byId("run-error"));
  } finally {
    work.end();
    if (!isWorking()) settle();
  }
});

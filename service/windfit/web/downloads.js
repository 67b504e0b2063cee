// The download buttons and the curl commands of a finished analysis.

import { isWorking, say, sayBriefly } from "./activity.js";
import { postForm } from "./api.js";
import { curlCommand } from "./curl.js";
import { byId, fill, html, save } from "./dom.js";
import { isMadeHere } from "./inputs/attachments.js";
import { showProblem } from "./messages/problems.js";
import { signatureOf } from "./requests.js";

const PICTURES = { png: "image/png", svg: "image/svg+xml" };
const EXPORTS = [
  ["WAsP (.tab)", "tab", "climate.tab"],
  ["windIO (YAML)", "windio", "windio.yaml"],
  ["FLORIS (JSON)", "floris", "floris.json"],
];
const COMMANDS = {
  compare: ["The record, the wind and the ranking", "compare/file"],
  bootstrap: ["The tests by bootstrap", "compare/file"],
  climate: ["The sectors", "climate/file"],
  extremes: ["The return levels", "extremes/file"],
  report: ["The report", "report/file"],
};

let requests = null;
let stem = "";
/** What was fetched for this analysis, so that a second press uploads nothing. */
const fetchedBefore = new Map();

export function withdrawDownloads() {
  byId("export").hidden = byId("report").disabled = true;
  fetchedBefore.clear();
}

/** `chosenFits` gives the fits that are drawn at the moment. */
export function offerDownloads(shown, chosenFits) {
  const { compare, climate, extremes } = shown.replies;
  requests = shown.requests;
  stem = requests.report.file.name.replace(/\.(gz|zip)$/, "").replace(/\.[^.]*$/, "") || "wind";
  const drawn = () => {
    // The figure shows nothing that replicates would add.
    const { bootstrap, ...rest } = requests.compare;
    return {
      ...rest,
      distributions: chosenFits()
        .map((fit) => fit.distribution)
        .join(","),
    };
  };
  const made = Object.values(requests.report).filter(isMadeHere);
  fill(
    "downloads",
    compare && group("Fits", "fits", compare, "compare/file", drawn),
    climate && group("Sectors", "rose", climate, "climate/file", () => requests.climate),
    climate && line("For a wake model", EXPORTS.map(exportButton)),
    extremes &&
      group("Return levels", "levels", extremes, "extremes/file", () => requests.extremes),
    made.length > 0 &&
      line(
        "Input",
        made.map((file) => button(file.name, file.name, () => file)),
      ),
  );
  const picker = byId("curl-part");
  const offered = Object.keys(COMMANDS).filter((name) => name === "report" || shown.replies[name]);
  const chosen = picker.value;
  const option = (value) =>
    html("option", { value, selected: value === chosen }, COMMANDS[value][0]);
  fill("curl-part", offered.map(option));
  showCommand();
  byId("export").hidden = byId("report").disabled = false;
}

const line = (title, buttons) =>
  html("div", { class: "row", role: "group", "aria-label": title }, html("b", {}, title), buttons);

function group(title, name, reply, route, fieldsOf) {
  const json = () => new Blob([JSON.stringify(reply, null, 2)], { type: "application/json" });
  const pictures = Object.entries(PICTURES).map(([extension, accept]) =>
    button(`Figure (${extension.toUpperCase()})`, `${stem}-${name}.${extension}`, () =>
      fetched(route, fieldsOf(), accept),
    ),
  );
  return line(title, [button("Results (JSON)", `${stem}-${name}.json`, json), pictures]);
}

function exportButton([title, format, ending]) {
  const { plots, ...fields } = { ...requests.climate, ...requests.site, format };
  return button(title, `${stem}-${ending}`, () => fetched("climate/file", fields));
}

function fetched(route, fields, accept) {
  const signature = signatureOf([route, fields, accept]);
  if (!fetchedBefore.has(signature)) {
    const blob = postForm(route, fields, { accept }).then((response) => response.blob());
    blob.catch(() => fetchedBefore.delete(signature));
    fetchedBefore.set(signature, blob);
  }
  return fetchedBefore.get(signature);
}

async function download(name, content) {
  byId("run-error").textContent = "";
  say(`Preparing ${name}…`);
  try {
    save(await content(), name);
    if (!isWorking()) sayBriefly(`Downloaded ${name}.`);
  } catch (error) {
    say("");
    showProblem(error, byId("run-error"));
  }
}

const button = (title, name, content) =>
  html("button", { type: "button", onclick: () => download(name, content) }, title);

function showCommand() {
  const name = byId("curl-part").value;
  const output = name === "report" ? "report.html" : "";
  byId("curl").textContent = curlCommand(COMMANDS[name][1], requests[name], output);
  byId("copy-status").textContent = "";
}

byId("curl-part").addEventListener("change", showCommand);

byId("report").addEventListener("click", () =>
  download(`${stem}-report.html`, () => fetched("report/file", requests.report)),
);

byId("copy").addEventListener("click", async () => {
  const status = byId("copy-status");
  try {
    await navigator.clipboard.writeText(byId("curl").textContent);
    status.textContent = "Copied. Run it in the folder that holds the files.";
  } catch {
    // Browsers withhold the clipboard from a page on plain HTTP, except on localhost.
    getSelection().selectAllChildren(byId("curl"));
    status.textContent = document.execCommand("copy") ? "Copied." : "Now press Ctrl+C to copy.";
  }
});

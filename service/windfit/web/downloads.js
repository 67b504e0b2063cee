// The download buttons and the curl command of a finished comparison.

import { Problem, postForm } from "./api.js";
import { curlCommand } from "./curl.js";
import { byId, html, save } from "./dom.js";
import { showProblem } from "./problems.js";

const PICTURES = { png: "image/png", svg: "image/svg+xml" };

let stem = "";

/** `chosenFits` gives the fits that are drawn at the moment. */
export function offerDownloads(reply, fields, chosenFits, madeHere) {
  const { file } = fields;
  stem = file.name.replace(/\.[^.]*$/, "") || "wind";
  const json = () => new Blob([JSON.stringify(reply, null, 2)], { type: "application/json" });
  const figures = Object.entries(PICTURES).map(([extension, accept]) =>
    button(`Figure (${extension.toUpperCase()})`, `${stem}-fits.${extension}`, () =>
      figure(fields, chosenFits(), accept),
    ),
  );
  byId("downloads").replaceChildren(
    button("Results (JSON)", `${stem}-fits.json`, json),
    ...figures,
    // The curl command needs the file, which the user does not have yet.
    madeHere ? button("Data (CSV)", file.name, () => file) : "",
  );
  byId("curl").textContent = curlCommand("compare/file", fields);
  byId("copy-status").textContent = byId("download-status").textContent = "";
}

export function offerClimateDownloads(fields) {
  const roses = Object.entries(PICTURES).map(([extension, accept]) =>
    button(`Rose (${extension.toUpperCase()})`, `${stem}-rose.${extension}`, () =>
      fetched("climate/file", fields, accept),
    ),
  );
  const tab = () => fetched("climate/file", { ...fields, format: "tab" });
  byId("downloads").append(...roses, button("WAsP (.tab)", `${stem}-climate.tab`, tab));
}

const fetched = async (route, fields, accept) => (await postForm(route, fields, { accept })).blob();

function figure(fields, fits, accept) {
  if (fits.length === 0) throw new Problem({ detail: "Tick at least one fit in the ranking." });
  // The figure shows nothing that replicates would add.
  const { bootstrap, ...rest } = fields;
  const distributions = fits.map((fit) => fit.distribution).join(",");
  return fetched("compare/file", { ...rest, distributions }, accept);
}

function button(title, name, content) {
  const onclick = async () => {
    const status = byId("download-status");
    byId("download-error").textContent = "";
    status.textContent = `Preparing ${name}…`;
    try {
      save(await content(), name);
      status.textContent = `Downloaded ${name}.`;
    } catch (error) {
      status.textContent = "";
      showProblem(error, byId("download-error"));
    }
  };
  return html("button", { type: "button", onclick }, title);
}

byId("copy").addEventListener("click", async () => {
  const status = byId("copy-status");
  try {
    await navigator.clipboard.writeText(byId("curl").textContent);
    status.textContent = "Copied. Run it in the folder that holds the data file.";
  } catch {
    // Browsers withhold the clipboard from a page on plain HTTP, except on localhost.
    getSelection().selectAllChildren(byId("curl"));
    status.textContent = document.execCommand("copy") ? "Copied." : "Now press Ctrl+C to copy.";
  }
});

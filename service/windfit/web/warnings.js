// Lists the warnings and failures of a reply in plain words.

import { byId, html } from "./dom.js";
import { familyTitle, warningTitle } from "./words.js";

const REMEDIES = { rounded_data: "resolution", serial_correlation: "dependence" };

// The server marks the names of fields with backticks.
const withCode = (message) =>
  message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html("code", {}, part) : part));

const item = (title, message, remedy) =>
  html("li", {}, html("b", {}, `${title}. `), withCode(message), remedy);

/** A button that ticks the option which mends the warning, unless that is ticked already. */
function remedyFor(code) {
  const form = byId("settings");
  const box = REMEDIES[code] && form.elements[REMEDIES[code]];
  if (!box || box.checked) return null;
  const onclick = () => {
    box.checked = true;
    box.closest("details").open = true;
    byId("run").focus();
    form.requestSubmit();
  };
  const attributes = { type: "button", class: "link", onclick };
  return [" ", html("button", attributes, `Set ${box.name} and compare again`)];
}

export const warningItems = (warnings) =>
  warnings.map(({ code, message }) => item(warningTitle(code), message, remedyFor(code)));

export const failureItems = (failed) =>
  failed.map(({ distribution, message }) => item(familyTitle(distribution), message));

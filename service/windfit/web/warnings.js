// Lists the warnings and failures of a reply in plain words.

import { html } from "./dom.js";
import { familyTitle, warningTitle } from "./words.js";

// The server marks the names of fields with backticks.
const withCode = (message) =>
  message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html("code", {}, part) : part));

const item = (title, message) => html("li", {}, html("b", {}, `${title}. `), withCode(message));

export const warningItems = (warnings) =>
  warnings.map(({ code, message }) => item(warningTitle(code), message));

export const failureItems = (failed) =>
  failed.map(({ distribution, message }) => item(familyTitle(distribution), message));

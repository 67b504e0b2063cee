// Lists the warnings and failures of a reply in plain words.

import { html } from "./dom.js";
import { familyTitle, warningTitle } from "./words.js";

const item = (title, message) => html("li", {}, html("b", {}, `${title}. `), message);

export const warningItems = (warnings) =>
  warnings.map(({ code, message }) => item(warningTitle(code), message));

export const failureItems = (failed) =>
  failed.map(({ distribution, message }) => item(familyTitle(distribution), message));

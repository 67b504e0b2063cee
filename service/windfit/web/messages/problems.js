// Shows an error where it arose: under the control that it names, or else in the step's own place.

import { Problem } from "../api.js";
import { byId, html } from "../dom.js";
import { controlOf, reveal } from "./controls.js";
import { inPageWords } from "./wording.js";

export function problemText(error) {
  if (error instanceof Problem) return inPageWords(error.message);
  console.error(error);
  return ["The page could not use the server's reply."];
}

export function showProblem(error, place) {
  if (error.name !== "AbortError") place.replaceChildren(...problemText(error));
}

/** As `showProblem`, but a problem with a setting goes to that setting. */
export function showSettingProblem(error, place) {
  const control = controlOf(error.field);
  const field = control?.closest(".field");
  if (!field || field.closest("[hidden]") || control.matches(":disabled")) {
    showProblem(error, place);
    return;
  }
  field.append(
    html("p", { class: "error", id: "setting-error", role: "alert" }, problemText(error)),
  );
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-errormessage", "setting-error");
  reveal(control);
}

export function clearProblems() {
  byId("setting-error")?.remove();
  for (const control of document.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
  for (const place of document.querySelectorAll(":is(section, aside) .error"))
    place.textContent = "";
}

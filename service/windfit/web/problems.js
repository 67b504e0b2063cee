// Shows an error where it arose: under the control that it names, or else in the step's own place.

import { Problem } from "./api.js";
import { byId, html } from "./dom.js";

export function showProblem(error, place) {
  if (error.name === "AbortError") return;
  if (!(error instanceof Problem)) console.error(error);
  place.textContent =
    error instanceof Problem ? error.message : "The page could not use the server's reply.";
}

/** As `showProblem`, but a problem with a setting goes to that setting. */
export function showSettingProblem(error, place) {
  const name = CSS.escape(String(error.field ?? "").split(/[.[]/)[0]);
  const control = document.querySelector(`.field [name="${name}"]`);
  const field = control?.closest(".field");
  if (!field || field.closest("[hidden]") || control.matches(":disabled")) {
    showProblem(error, place);
    return;
  }
  field.append(html("p", { class: "error", id: "setting-error", role: "alert" }, error.message));
  field.closest("details")?.setAttribute("open", "");
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-errormessage", "setting-error");
  control.focus();
}

export function clearProblems() {
  byId("setting-error")?.remove();
  for (const control of document.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
  for (const place of document.querySelectorAll("section .error")) place.textContent = "";
}

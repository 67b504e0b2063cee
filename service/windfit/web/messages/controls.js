// Finds the control that stands for a field of the API.

import { byId } from "../dom.js";

// Most controls have their field's name as their id. These do not.
const IDS = {
  start: "period-from",
  end: "period-to",
  also_exclude: "period-from",
  u_column: "column",
  v_column: "column",
  time: "time_column",
  profile: "shear_columns",
  site: "site_name",
};
const TITLES = { where: "Choice of rows", distributions: "Distributions", exclude: "Periods" };

/** `path` may lead into a field, as in `site.name`. */
export function controlOf(path) {
  const [field] = String(path).split(/[.[]/);
  const isListed = Object.hasOwn(IDS, field);
  const element = byId(isListed ? IDS[field] : field);
  if (field === "exclude" && !element.files.length) return byId("period-from");
  return element?.matches(".field :is(input, select, button)") ? element : null;
}

/** The control's label, without its unit. */
export function titleOf(field) {
  const control = controlOf(field);
  if (control.type !== "file" && field in TITLES) return TITLES[field];
  return control.labels[0].textContent.replace(/\(.*\)/, "").trim();
}

export function reveal(control) {
  control.closest("details")?.setAttribute("open", "");
  control.focus({ preventScroll: true });
  control.scrollIntoView({ block: "center" });
}

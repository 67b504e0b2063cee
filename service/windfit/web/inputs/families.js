// The list of distributions to compare, from the server's catalogue.

import { getJson } from "../api.js";
import { byId, html, noteEdit } from "../dom.js";
import { familyTitles } from "../words.js";

const FOR_PEAKS_ONLY = "generalized_pareto";

const list = byId("families");
const boxes = () => [...list.querySelectorAll("input")];
const ticked = () => boxes().filter((box) => box.checked);

export async function loadFamilies() {
  if (boxes().length) return;
  const { distributions } = await getJson("distributions");
  for (const { name, title } of distributions) familyTitles.set(name, title);
  const compared = distributions.filter(({ name }) => name !== FOR_PEAKS_ONLY);
  const choices = compared.map(({ name, title }) => {
    // The headline figures are Weibull's, so it is always fitted.
    const box = { type: "checkbox", value: name, checked: true, disabled: name === "weibull" };
    return html("label", {}, html("input", box), title);
  });
  list.replaceChildren(...choices);
  showCount();
}

/** Empty for the whole catalogue, which the server ranks more warily than a list of names. */
export function chosenFamilies() {
  if (ticked().length === boxes().length) return "";
  return ticked()
    .map((box) => box.value)
    .join(",");
}

function showCount() {
  const [some, all] = [ticked().length, boxes().length];
  byId("family-count").textContent = some === all ? `all ${all}` : `${some} of ${all}`;
}

function tickAll(checked) {
  for (const box of boxes()) box.checked = checked || box.disabled;
  showCount();
  noteEdit(list);
}

list.addEventListener("change", showCount);
byId("distributions").addEventListener("click", () => tickAll(true));
byId("no-families").addEventListener("click", () => tickAll(false));

// The list of distributions to compare, from the server's catalogue.

import { Problem, getJson } from "./api.js";
import { byId, html } from "./dom.js";
import { familyTitle } from "./words.js";

const list = byId("families");
const boxes = () => [...list.querySelectorAll("input")];
const ticked = () => boxes().filter((box) => box.checked);

export async function loadFamilies() {
  if (boxes().length) return;
  const { distributions } = await getJson("distributions");
  const choices = distributions.map(({ name }) => {
    const box = { type: "checkbox", name: "distributions", value: name, checked: true };
    return html("label", {}, html("input", box), familyTitle(name));
  });
  list.replaceChildren(...choices);
  showCount();
}

/** Empty for the whole catalogue, which the server ranks more warily than a list of names. */
export function chosenFamilies() {
  if (ticked().length === boxes().length) return "";
  if (ticked().length === 0) {
    throw new Problem({ detail: "Tick at least one distribution.", field: "distributions" });
  }
  return ticked().map((box) => box.value).join(",");
}

function showCount() {
  const [some, all] = [ticked().length, boxes().length];
  byId("family-count").textContent = some === all ? `all ${all}` : `${some} of ${all}`;
}

function tickAll(checked) {
  for (const box of boxes()) box.checked = checked;
  showCount();
}

list.addEventListener("change", showCount);
byId("all-families").addEventListener("click", () => tickAll(true));
byId("no-families").addEventListener("click", () => tickAll(false));

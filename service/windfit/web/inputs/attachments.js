// The files that go with a record: a power curve, a reference and a cleaning log.

import { byId, html, noteEdit } from "../dom.js";

const NOUNS = { power_curve: "curve", reference: "reference", exclude: "log" };
const madeHere = new WeakSet();

/** The user has no copy of a file that the page made, and the curl command needs one. */
export function markMade(file) {
  madeHere.add(file);
  return file;
}

export const isMadeHere = (file) => madeHere.has(file);

/** Without a `file`, the control is emptied. */
export function attach(id, file) {
  const transfer = new DataTransfer();
  if (file) transfer.items.add(file);
  byId(id).files = transfer.files;
  showAttached(id);
}

export function detachMadeFiles() {
  for (const id of Object.keys(NOUNS)) if (isMadeHere(byId(id).files[0])) attach(id);
}

function showAttached(id) {
  byId(`remove-${id}`).hidden = byId(id).files.length === 0;
  byId("reference-fields").hidden = byId("reference").files.length === 0;
}

for (const [id, noun] of Object.entries(NOUNS)) {
  const picker = byId(id);
  const onclick = () => {
    attach(id);
    picker.focus();
    noteEdit(picker);
  };
  const attributes = { id: `remove-${id}`, type: "button", class: "link", hidden: true, onclick };
  picker.after(html("button", attributes, `Remove the ${noun}`));
  picker.addEventListener("change", () => showAttached(id));
}

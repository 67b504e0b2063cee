// The ways in which data arrive: a chosen or dropped file, pasted text, or the example.

import { byId } from "../dom.js";
import { markMade } from "./attachments.js";
import { makeExample } from "./example.js";
import { pastedFile, shapeOf } from "./paste.js";

/** `onFile` is given each file, and for the example also the settings that go with it. */
export function watchSources(onFile) {
  const picker = byId("file");
  byId("choose").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files.length) onFile(picker.files[0]);
    // Otherwise the same file, once mended, could not be chosen again.
    picker.value = "";
  });
  byId("example").addEventListener("click", () => {
    const { record, powerCurve, ...settings } = makeExample();
    onFile(markMade(record), { ...settings, powerCurve: markMade(powerCurve) });
  });
  watchDrops(onFile);
  watchPasting(onFile);
}

// The whole window takes a drop, because a near miss would make the browser leave the page.
function watchDrops(onFile) {
  const zone = byId("drop");
  const isOurs = ({ dataTransfer, target }) =>
    dataTransfer.types.includes("Files") && target.type !== "file";
  addEventListener("dragover", (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer.files.length) onFile(event.dataTransfer.files[0]);
  });
}

function watchPasting(onFile) {
  const [area, question] = [byId("paste"), byId("paste-shape")];
  area.addEventListener("input", () => (question.hidden = true));
  byId("paste-form").addEventListener("submit", (event) => {
    event.preventDefault();
    if (!area.value.trim()) {
      byId("data-error").textContent = "Paste some speeds first.";
      return;
    }
    const shape = event.submitter?.value || shapeOf(area.value);
    if (shape !== "either") {
      onFile(markMade(pastedFile(area.value, shape)));
      return;
    }
    question.hidden = false;
    question.querySelector("button").focus();
  });
}

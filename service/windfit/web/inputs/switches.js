// The automatic checks: what each did to this record, and a switch that overrules it.

import { applyNow, byId, fill, html } from "../dom.js";
import { counted, listed } from "../words.js";

const REMOVALS = {
  stuck: "stuck speed",
  stuck_directions: "stuck direction",
  copies: "copied row",
  extra_reports: "extra report",
};

function removals({ removed }) {
  const found = Object.entries(REMOVALS).filter(([name]) => removed[name]);
  const counts = found.map(([name, noun]) => counted(removed[name], noun));
  return counts.length ? `Removed ${listed(counts)}.` : "Found nothing to remove.";
}

// `on` and `off` are the values of the field, and `skipped` is why `auto` may leave it out.
const SWITCHES = {
  screen: {
    title: "Remove stuck runs and copied rows",
    on: "true",
    off: "false",
    done: removals,
    skipped: "Not used: there are no single speeds.",
  },
  resolution: {
    title: "Allow for rounding",
    on: "auto",
    off: "none",
    done: () => "Each speed stands for the range that rounds to it.",
    skipped: "Not used: rounding does not affect this fit.",
  },
  dependence: {
    title: "Allow for serial correlation",
    on: "serial",
    off: "none",
    done: () => "Successive speeds are alike, so the intervals are wider.",
    skipped: "Not used: the speeds do not seem to be in time order.",
  },
  balance: {
    title: "Balance the months",
    on: "months",
    off: "none",
    done: () => "Each calendar month has its share of the year.",
    skipped: "Not used: it needs a week of speeds in all twelve months.",
  },
};

const master = byId("auto");
/** The switches that the user has moved away from what `auto` does. */
const overruled = new Map();

export const isOn = (name) => byId(name).checked;

export function switchFields() {
  const values = [...overruled]
    .sort()
    .map(([name, on]) => [name, SWITCHES[name][on ? "on" : "off"]]);
  return { auto: String(master.checked), ...Object.fromEntries(values) };
}

export function resetSwitches() {
  master.checked = true;
  overruled.clear();
  for (const name of Object.keys(SWITCHES)) {
    byId(name).checked = true;
    byId(`${name}-note`).textContent = "Used where it suits the record.";
  }
}

export function showSwitches(record) {
  for (const [name, { done, skipped }] of Object.entries(SWITCHES)) {
    const isApplied = Boolean(record?.applied.includes(name));
    const isWanted = overruled.get(name) ?? master.checked;
    byId(name).checked = overruled.get(name) ?? isApplied;
    byId(`${name}-note`).textContent = isApplied ? done(record) : isWanted ? skipped : "Off.";
  }
}

function onSwitch({ target }) {
  // A second press returns to what `auto` does.
  if (!overruled.delete(target.id)) overruled.set(target.id, target.checked);
  applyNow();
}

master.addEventListener("change", () => {
  overruled.clear();
  applyNow();
});

fill(
  "switches",
  Object.entries(SWITCHES).map(([id, { title }]) => {
    const box = { id, type: "checkbox", role: "switch", "aria-describedby": `${id}-note` };
    return html(
      "div",
      { class: "field" },
      html("label", {}, html("input", { ...box, onchange: onSwitch }), title),
      html("p", { id: `${id}-note`, class: "hint" }),
    );
  }),
);

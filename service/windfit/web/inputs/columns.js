// Fills the column and unit pickers from what `/inspect` found.

import { Problem } from "../api.js";
import { byId, html } from "../dom.js";
import { counted, day, fixed, significant } from "../words.js";

const [speedPicker, unitPicker, directionPicker] = ["column", "unit", "direction_column"].map(byId);

// What each option of the speed picker stands for: a column, a u and v pair, or a .tab's table.
let choices = new Map();
let directions = [];
let usualDirection = null;
let directionIsOurs = true;

const chosen = () => choices.get(speedPicker.value);
const option = (value, text) => html("option", { value }, text);
const shortened = (text) => (text.length > 80 ? `${text.slice(0, 79)}…` : text);
const isDirection = ({ kind }) => kind === "direction";
const isNumeric = ({ kind }) => !["time", "text", "empty"].includes(kind);

function groups(titles, items, isFirst) {
  const parts = [items.filter(isFirst), items.filter((item) => !isFirst(item))];
  return parts.flatMap((part, index) => {
    const options = part.map(({ key, title, label }) => option(key, label ?? title));
    return part.length ? html("optgroup", { label: titles[index] }, options) : [];
  });
}

export function clearColumns() {
  choices = new Map();
  speedPicker.replaceChildren();
  directionPicker.replaceChildren();
  byId("column-facts").textContent = byId("column-meaning").textContent = "";
}

/** Gives a few words on the size of the file. */
export function showColumns(inspection) {
  const columns = titled(inspection.columns);
  const speeds = speedChoices(inspection, columns);
  const means = speeds.filter(({ kind }) => kind === "speed");
  choices = new Map(speeds.map((choice) => [choice.key, choice]));
  directions = columns.filter(isNumeric);
  usualDirection = inspection.direction_column;
  directionIsOurs = true;
  const usual = String(inspection.column ?? (means.length === 1 ? means[0].key : ""));
  speedPicker.replaceChildren(
    choices.has(usual) ? "" : option("", "Choose…"),
    ...groups(["Mean speeds", "Other columns"], speeds, (choice) => means.includes(choice)),
  );
  speedPicker.value = choices.has(usual) ? usual : "";
  showChoice();
  byId("roughness").closest(".field").hidden = inspection.format !== "lib";
  return sizeOf(inspection);
}

function sizeOf({ format, sectors, rows, columns, time }) {
  if (format === "lib") return `Weibull distributions in ${counted(sectors, "sector")}.`;
  if (sectors) return `a frequency table of ${counted(sectors, "sector")}.`;
  const period = time ? `from ${day(time.first)} to ${day(time.last)}` : "without times";
  return `${counted(rows, "row")} of ${counted(columns.length, "column")}, ${period}.`;
}

/** Each column with a `title` that tells it from the others, and a `label` with its meaning. */
export function titled(columns) {
  return columns.map((column) => {
    const isUnique = columns.every((other) => other === column || other.name !== column.name);
    const place = `Column ${column.position}`;
    const where = column.height ? `${place}, ${column.height} m` : place;
    const title = column.name ? column.name + (isUnique ? "" : ` (${where})`) : place;
    const key = String(column.position);
    const label = column.description ? `${title}: ${shortened(column.description)}` : title;
    return { ...column, key, title, label, fields: { column: key } };
  });
}

function speedChoices({ sectors, components }, columns) {
  if (sectors) {
    return [{ key: "table", title: "All sectors", kind: "speed", unit: "m/s", isTable: true }];
  }
  const columnAt = (wanted) => columns.find(({ position }) => position === wanted);
  const pairs = components.map(({ u_column, v_column }) => {
    const [u, v] = [columnAt(u_column), columnAt(v_column)];
    const fields = { u_column: u.key, v_column: v.key };
    const title = `${u.title} and ${v.title}`;
    const [key, { unit, height }] = [`${u.key}+${v.key}`, u];
    return { key, title, kind: "speed", unit, height, fields, isPair: true };
  });
  return [...pairs, ...columns.filter(isNumeric)];
}

function showChoice() {
  const choice = chosen() ?? {};
  unitPicker.value = choice.unit ?? "";
  unitPicker.options[0].hidden = unitPicker.options[0].disabled = Boolean(choice.unit);
  unitPicker.disabled = Boolean(choice.isTable);
  byId("multiplier").placeholder = choice.multiplier ?? 1;
  byId("height").placeholder = choice.height ?? "";
  byId("column-meaning").textContent = choice.description ?? "";
  byId("column-facts").textContent = choice.position ? facts(choice) : "";
  showDirections(choice);
}

function showDirections({ isTable, isPair, height }) {
  const comeWithSpeeds = Boolean(isTable || isPair);
  if (comeWithSpeeds) {
    directionPicker.replaceChildren(option("", "Comes with the speeds"));
  } else if (directionPicker.disabled || directionIsOurs) {
    const titles = ["Directions", "Other columns"];
    directionPicker.replaceChildren(option("", "None"), ...groups(titles, directions, isDirection));
    directionPicker.value = usualDirection ?? nearestVane(height)?.key ?? "";
  }
  directionPicker.disabled = comeWithSpeeds;
}

function nearestVane(height) {
  const vanes = directions.filter(isDirection);
  if (vanes.length === 1) return vanes[0];
  const distance = (vane) => Math.abs(vane.height - height);
  const placed = vanes.filter((vane) => vane.height && height);
  return placed.sort((a, b) => distance(a) - distance(b))[0];
}

function facts(column) {
  const { n, min, mean, max, multiplier, missing, missing_codes, text_cells } = column;
  const codes = missing_codes.length ? ` (codes ${missing_codes.join(", ")})` : "";
  return [
    `${counted(n, "value")} from ${significant(min)} to ${significant(max)}`,
    `mean ${significant(mean, 3)}`,
    multiplier !== 1 && `to be multiplied by ${multiplier}, as the file states`,
    missing && `${fixed(missing)} missing${codes}`,
    text_cells &&
      `${counted(text_cells, "cell")} of text, the first in row ${column.first_text_row}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export const hasSpeeds = () => Boolean(chosen());

export const speedsTitle = () => chosen().title;

/** What is picked now, to be picked again when the file has been read anew. */
export const currentPicks = () => ({
  speeds: chosen()?.title,
  unit: unitPicker.value === chosen()?.unit ? "" : unitPicker.value,
  direction: directionIsOurs ? undefined : directionPicker.selectedOptions[0]?.text,
});

/** Picks the `speeds` and the `direction` by their titles, if the file has them. */
export function pick({ speeds, unit, direction }) {
  const choice = [...choices.values()].find(({ title }) => title === speeds);
  if (!choice) return;
  speedPicker.value = choice.key;
  showChoice();
  if (unit) unitPicker.value = unit;
  const vane = [...directionPicker.options].find(({ text }) => text === direction);
  if (vane) [vane.selected, directionIsOurs] = [true, false];
}

/** The fields that pick the speeds. A unit that the file states is left for the server to read. */
export function speedFields() {
  if (!hasSpeeds()) throw new Problem({ detail: "Choose the column of speeds.", field: "column" });
  const { fields, unit } = chosen();
  return { ...fields, unit: unitPicker.value === unit ? "" : unitPicker.value };
}

/** The fields that pick the directions, or null if there are none. */
export function directionFields() {
  if (directionPicker.disabled) return {};
  return directionPicker.value ? { direction_column: directionPicker.value } : null;
}

speedPicker.addEventListener("change", showChoice);
directionPicker.addEventListener("change", () => (directionIsOurs = false));

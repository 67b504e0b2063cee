// The choice of rows: conditions on columns, which become the field `where`.

import { Problem } from "../api.js";
import { byId, html, noteEdit } from "../dom.js";
import { titled } from "./columns.js";

const RELATIONS = { is: "is", among: "is one of", min: "is at least", max: "is at most" };
const list = byId("conditions");

let columns = [];

export const clearConditions = () => list.replaceChildren();

export function offerColumns(inspected) {
  const keys = () => columns.map(({ key }) => key).join("\n");
  const before = keys();
  columns = titled(inspected).map(({ name, position, title, label }) => ({
    key: title === name ? name : `#${position}`,
    label,
  }));
  if (keys() !== before) clearConditions();
  byId("where-field").hidden = columns.length < 2;
}

function addCondition(key, relation = "is", value = "") {
  const picker = (name, options, chosen) =>
    html(
      "select",
      { "aria-label": name },
      options.map(([each, text]) =>
        html("option", { value: each, selected: each === chosen }, text),
      ),
    );
  const offered = columns.map((column) => [column.key, column.label]);
  if (key && !columns.some((column) => column.key === key)) offered.push([key, key]);
  const onclick = () => {
    row.remove();
    byId("where").focus();
    noteEdit(list);
  };
  const row = html(
    "div",
    { class: "condition" },
    picker("Column of the condition", offered, key),
    picker("Relation", Object.entries(RELATIONS), relation),
    html("input", { "aria-label": "Value", placeholder: "Value", value }),
    html("button", { type: "button", class: "link", onclick }, "Remove"),
  );
  list.append(row);
  return row;
}

/** JSON text, or "" for all rows. */
export function chosenRows() {
  const where = new Map();
  for (const row of list.children) {
    const [key, relation, text] = [...row.children].map(({ value }) => value.trim());
    if (text) where.set(key, joined(where.get(key), relation, text, key));
  }
  return where.size ? JSON.stringify(Object.fromEntries(where)) : "";
}

/** A column has either a list of values or a range. */
function joined(earlier, relation, text, key) {
  const refusal = (detail) => new Problem({ detail, field: "where" });
  const isList = relation === "is" || relation === "among";
  if (earlier && (isList || Array.isArray(earlier) || relation in earlier)) {
    throw refusal(`The conditions on ${key} clash. Give one list of values, or one range.`);
  }
  if (isList) return relation === "is" ? [text] : text.split(",").map((each) => each.trim());
  if (!Number.isFinite(Number(text))) throw refusal(`Give a number as the limit of ${key}.`);
  return { ...earlier, [relation]: Number(text) };
}

/** The conditions of a `where`, each as its column, relation and value. */
const conditionsOf = (where) =>
  Object.entries(where).flatMap(([key, condition]) => {
    if (Array.isArray(condition)) return [[key, "among", condition.join(", ")]];
    if (typeof condition !== "object") return [[key, "is", String(condition)]];
    return Object.entries(condition).map(([relation, limit]) => [key, relation, String(limit)]);
  });

export const rowsInWords = (where) =>
  conditionsOf(where)
    .map(([key, relation, value]) => `${key} ${RELATIONS[relation]} ${value}`)
    .join(" and ");

export function chooseRows(where) {
  for (const row of [...list.children]) {
    if (Object.hasOwn(where, row.firstChild.value)) row.remove();
  }
  for (const condition of conditionsOf(where)) addCondition(...condition);
}

byId("where").addEventListener("click", () => addCondition().firstChild.focus());

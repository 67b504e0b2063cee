// Rewords the server's messages, which put fields in backticks, to speak of the page's controls.

import { applyNow, byId, html } from "../dom.js";
import { chooseRows, rowsInWords } from "../inputs/rows.js";
import { familyTitle } from "../words.js";
import { controlOf, reveal, titleOf } from "./controls.js";

const FIELD = /`([\w.]+)`/g;
const ROWS = /\{".*\}/;
const WORDS = {
  accepted: "verdicts",
  all_sectors: "the fit of all sectors",
  best: "the best fit",
  data: "the speeds",
  failed: "the fits that failed",
  fit: "the fit",
  mle: "maximum likelihood",
};
const PHRASES = [
  [/([Ss]et) `auto`(?: to true,)? or (`\w+` to (?:"\w+"|true))/g, "$1 $2"],
  [/`record\.months` in the reply/g, "the coverage by month"],
  [/ all_sectors\b/g, " `all_sectors`"],
  [/ than its n suggests/g, " than it seems"],
  [/(?<=[Tt]he best (?:fit, )?)\w+/g, familyTitle],
  [/[Ss]et `(auto|screen|balance|dependence|resolution)` to (?:"\w+"|true)/g, "switch on `$1`"],
  [/`day_first` to true or false/g, "`day_first`"],
  [/ to a name or position/g, " to one of these"],
  [/(without|from|and|follows|of) `reference`/g, "$1 the `reference`"],
  [/\b(is|are) null\b/g, "$1 not given"],
  [/(^|\. )switch on/g, "$1Switch on"],
];

const fieldsIn = (sentence) => [...sentence.matchAll(FIELD)].map(([, name]) => name);
const isKnown = (name) => controlOf(name) || Object.hasOwn(WORDS, name);
const link = (text, onclick) => html("button", { type: "button", class: "link", onclick }, text);

/** The message as text and buttons. Advice that only a client of the API can follow is left out. */
export function inPageWords(message) {
  const reworded = PHRASES.reduce((text, [old, fresh]) => text.replace(old, fresh), message);
  const [fact, ...rest] = reworded.split(/(?<=\.) (?=[A-Z`])/);
  const advice = rest.filter((sentence) => fieldsIn(sentence).every(isKnown));
  return [fact, ...advice].flatMap((sentence, index) => [index ? " " : "", ...pieces(sentence)]);
}

function pieces(sentence) {
  const where = fieldsIn(sentence).includes("where") && suggestedRows(sentence);
  if (!where) return withControls(sentence);
  const [before, after] = sentence.split(ROWS);
  const suggestion = link(`“${rowsInWords(where)}”`, () => {
    chooseRows(where);
    if (byId("column").value) applyNow();
    else reveal(byId("column"));
  });
  return [...withControls(before), suggestion, ...withControls(after)];
}

function suggestedRows(sentence) {
  try {
    return JSON.parse(sentence.match(ROWS)?.[0]);
  } catch {
    return null;
  }
}

const withControls = (text) =>
  text.split(FIELD).map((part, index) => (index % 2 ? mention(part) : part));

function mention(field) {
  const control = controlOf(field);
  if (!control) return Object.hasOwn(WORDS, field) ? WORDS[field] : field.replaceAll("_", " ");
  return link(titleOf(field), () => reveal(control));
}

// Builds elements. Text always goes in as text nodes, so a user's words can never become markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter(isPresent));
  return element;
}

const isPresent = (value) => value !== false && value !== null && value !== undefined;

/** Asks for the analysis to be brought up to date with the controls. */
export const applyNow = () => document.dispatchEvent(new Event("apply"));

/** Tells a form that one of its settings was changed by other means than typing. */
export const noteEdit = (control) => control.dispatchEvent(new Event("edit", { bubbles: true }));

export const fill = (id, ...children) =>
  byId(id).replaceChildren(...children.flat(Infinity).filter(isPresent));

export function save(blob, name) {
  const address = URL.createObjectURL(blob);
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

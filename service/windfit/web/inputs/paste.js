// Turns pasted text into a file for the server's table reader.

const NUMBER = /^([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|null|nan|na)$/i;
const DECIMAL_COMMA = /^[-+]?\d*,?\d+$/;

const withoutBrackets = (text) =>
  text
    .trim()
    .replace(/^\[([^]*)\]$/, "$1")
    .trim();

function numbersIn(text) {
  const words = withoutBrackets(text)
    .split(/,?[\s;]+|,$/)
    .filter(Boolean);
  const commasAreDecimal = words.length > 1 && words.every((word) => DECIMAL_COMMA.test(word));
  return words.flatMap((word) => (commasAreDecimal ? word.replace(",", ".") : word.split(",")));
}

/** "list", "table", or "either" for several lines of several numbers, which only the user knows. */
export function shapeOf(text) {
  const numbers = numbersIn(text);
  const lines = withoutBrackets(text).split(/\s*\n\s*/);
  if (lines.length === 1) return "list";
  if (!numbers.every((word) => word === "" || NUMBER.test(word))) return "table";
  if (numbers.length > lines.length) return "either";
  // "5,270" on each line may be a decimal comma or a speed and a direction.
  return /\d,\d/.test(text) ? "either" : "list";
}

export function pastedFile(text, shape) {
  const content = shape === "list" ? ["Wind speed", ...numbersIn(text), ""].join("\n") : text;
  return new File([content], "pasted.csv", { type: "text/csv" });
}

// Writes the curl command that makes the same request, for a POSIX shell.

import { addressOf } from "./api.js";
import { currentKey } from "./key.js";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

export function curlCommand(route, fields, output) {
  const lines = [`curl ${quoted(addressOf(route))}`];
  // The key itself stays out of the clipboard.
  if (currentKey()) lines.push('-H "Authorization: Bearer $WINDFIT_KEY"');
  for (const [name, value] of Object.entries(fields)) lines.push(option(name, value));
  if (output) lines.push(`-o ${output}`);
  return lines.join(" \\\n  ");
}

// Under -F, curl gives a meaning to @, < and ; in a value, and to , and ; in an unquoted file name.
function option(name, value) {
  if (!(value instanceof File)) {
    const part = `${name}=${value}`;
    return /^[\w=.,/-]+$/.test(part) ? `-F ${part}` : `--form-string ${quoted(part)}`;
  }
  const path = /^[\w.][\w.-]*$/.test(value.name)
    ? value.name
    : `"./${value.name.replace(/["\\]/g, "\\$&")}"`;
  return `-F ${quoted(`${name}=@${path}`)}`;
}

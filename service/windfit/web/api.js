// Calls the public API. Addresses are relative, so the page also works under a proxy's prefix.

import { askForKey, currentKey } from "./key.js";

/** A refusal, with the request's `field` at fault if there is one. */
export class Problem extends Error {
  constructor({ detail, field, status }) {
    super(detail);
    this.field = field;
    /** Whether the same request would be refused again. */
    this.isFinal = status === 422;
  }
}

const UNREACHABLE = "The server did not answer. Check that it is running, then try again.";
const CUT_SHORT = "The connection broke before the result arrived. Try again.";

export const addressOf = (route) => new URL(route, document.baseURI).href;

export async function getJson(route) {
  return (await send(route, {})).json();
}

export async function postJson(route, fields) {
  const headers = { "Content-Type": "application/json" };
  return (await send(route, { method: "POST", headers, body: JSON.stringify(fields) })).json();
}

/** Posts text and files as a form, and gives the response. */
export function postForm(route, fields, { accept = "*/*", signal } = {}) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  return send(route, { method: "POST", headers: { Accept: accept }, body, signal });
}

/** Posts a form, reports each `{done, total}` to `onProgress`, and gives the result. */
export async function streamForm(route, fields, { onProgress, signal }) {
  const response = await postForm(route, fields, { accept: "application/x-ndjson", signal });
  for await (const line of linesOf(response, signal)) {
    const { progress, result, error } = JSON.parse(line);
    if (progress) onProgress(progress);
    if (error) throw new Problem(error);
    if (result) return result;
  }
  throw new Problem({ detail: CUT_SHORT });
}

async function* linesOf(response, signal) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const { done, value } = await reader.read().catch(failure(signal, CUT_SHORT));
    if (done) return;
    const lines = (unfinished + value).split("\n");
    unfinished = lines.pop();
    yield* lines.filter((line) => line.trim());
  }
}

async function send(route, request) {
  for (;;) {
    const key = currentKey();
    const headers = { ...request.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetch(addressOf(route), { ...request, headers }).catch(
      failure(request.signal, UNREACHABLE),
    );
    if (response.ok) return response;
    if (response.status !== 401) throw await problemOf(response);
    await askForKey(key, request.signal);
  }
}

const failure = (signal, detail) => () => {
  throw signal?.aborted ? signal.reason : new Problem({ detail });
};

async function problemOf(response) {
  // A proxy in front of the service may answer with a page of its own.
  const problem = await response.json().catch(() => null);
  const detail = `The server answered with status ${response.status}. Try again in a moment.`;
  return new Problem(problem?.detail ? problem : { detail });
}

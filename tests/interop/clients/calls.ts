// The test adds one call for each example in the schema to the end of this file.
import createClient from "openapi-fetch";
import type { paths } from "./schema.js";

declare const process: { argv: string[] };
const client = createClient<paths>({ baseUrl: process.argv[2] });

function asForm(body: object): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(body)) {
    form.append(name, name === "file" ? new Blob([value]) : String(value));
  }
  return form;
}

function report(path: string, result: { response: Response; data?: unknown }): void {
  console.log(JSON.stringify({ path, status: result.response.status, data: result.data }));
}

// These lines compile only if a minimal request is enough and a reply needs no cast.
const data = [3.1, 4.2, 5.0, 6.3, 7.7, 9.4, 2.2, 5.5];
const fitted = await client.POST("/fit", { body: { data } });
if (!fitted.data) throw new Error(fitted.error.detail);
const { distribution, parameters } = fitted.data;
const median = await client.POST("/quantile", {
  body: { distribution, parameters, probabilities: [0.5] },
});
if (median.data?.quantiles.length !== 1) throw new Error("no median");

const direction = data.map((_, place) => 45 * place);
const climate = await client.POST("/climate", { body: { data, direction, sectors: 1 } });
if (typeof climate.data !== "object" || !("sectors" in climate.data)) throw new Error("no climate");
if (climate.data.sectors[0].frequency !== 1) throw new Error("wrong frequency");


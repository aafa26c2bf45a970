import { type Fields, isPlainObject, read } from "../record/fields.ts";
import { cutString } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";

/** What pino-http, fastify and logweave's own summaries put into `req` and `res`, and a reader seldom needs. */
const ROUTINE = new Set([
  "headers",
  "query",
  "params",
  "remoteAddress",
  "remotePort",
  "host",
  "hostname",
  "version",
  "type",
]);

/** A request and its response in a few words. */
export interface HttpSummary {
  /** Such as "GET /orders/7 200 22 ms". It is not yet safe for a terminal. */
  readonly text: string;
  /** Whether routine details, such as headers, were left out. */
  readonly shortened: boolean;
  /** The record's other fields. They include what else `req` and `res` hold, under keys such as `req.body`. */
  readonly others: Fields;
}

/** Summarises the fields `req`, `res` and `responseTime`. Undefined unless they hold a request or a response. */
export function httpSummary(fields: Fields): HttpSummary | undefined {
  const req = partsOf(read(fields, "req"));
  const res = partsOf(read(fields, "res"));
  if (req === undefined && res === undefined) return undefined;
  const method = req && read(req, "method");
  const url = req && read(req, "url");
  const status = res && read(res, "statusCode");
  const isRequest = typeof method === "string" && typeof url === "string";
  const isResponse = typeof status === "number";
  if (!isRequest && !isResponse) return undefined;
  let text = isRequest ? cutString(`${method} ${url}`) : "";
  if (isResponse) text += isRequest ? ` ${status}` : status;
  let shortened = false;
  const others: Record<string, unknown> = Object.create(null);
  for (const key of Object.keys(fields)) {
    const parts = key === "req" && isRequest ? req : key === "res" && isResponse ? res : undefined;
    if (parts === undefined) {
      const value = read(fields, key);
      if (key === "responseTime" && isResponse && typeof value === "number")
        text += ` ${Math.round(value * 10) / 10} ms`;
      else others[key] = value;
      continue;
    }
    for (const name of Object.keys(parts)) {
      const inText = parts === res ? name === "statusCode" : name === "method" || name === "url";
      if (inText) continue;
      const value = read(parts, name);
      // The summary of a response repeats its request.
      if (
        value === undefined ||
        (isRequest && ((name === "url" && value === url) || (name === "method" && value === method)))
      )
        continue;
      if (ROUTINE.has(name)) shortened = true;
      else others[`${key}.${name}`] = value;
    }
  }
  return { text, shortened, others };
}

function partsOf(value: unknown): Fields | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const summary = summarizeNetworkObject(value);
  if (summary !== undefined) return summary;
  // pino's serializers make objects with a prototype that has no class.
  const isData = isPlainObject(value) || read(value, "constructor") === Object;
  return isData && read(value, "toJSON") === undefined ? (value as Fields) : undefined;
}

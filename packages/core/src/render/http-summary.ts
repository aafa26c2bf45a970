import { type Fields, isPlainObject } from "../record/fields.ts";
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
  try {
    const [req, res] = [partsOf(fields.req), partsOf(fields.res)];
    const isRequest = typeof req?.method === "string" && typeof req.url === "string";
    const isResponse = typeof res?.statusCode === "number";
    if (!isRequest && !isResponse) return undefined;
    return summaryOf(fields, isRequest ? req : undefined, isResponse ? res : undefined);
  } catch {
    // A getter threw. Showing the fields one by one will mark it.
    return undefined;
  }
}

function summaryOf(fields: Fields, req: Fields | undefined, res: Fields | undefined): HttpSummary {
  let text = req === undefined ? "" : cutString(`${req.method} ${req.url}`);
  if (res !== undefined) text += req === undefined ? res.statusCode : ` ${res.statusCode}`;
  let shortened = false;
  const others: Record<string, unknown> = {};
  for (const key of Object.keys(fields)) {
    const parts = key === "req" ? req : key === "res" ? res : undefined;
    if (parts === undefined) {
      const value = fields[key];
      const isDuration = key === "responseTime" && res !== undefined && typeof value === "number";
      if (isDuration) text += ` ${Math.round(value * 10) / 10} ms`;
      // pino puts these on every record, and they would push a request's line over the width.
      else if (key === "pid" || key === "hostname") shortened = true;
      else if (key === "__proto__") Object.defineProperty(others, key, { value, enumerable: true });
      else others[key] = value;
      continue;
    }
    for (const name of Object.keys(parts)) {
      if (name === "statusCode" && parts === res) continue;
      // The summary of a response repeats its request's method and URL.
      if ((name === "method" || name === "url") && (parts === req || parts[name] === req?.[name])) continue;
      if (ROUTINE.has(name)) shortened ||= parts[name] !== undefined;
      // Nearly every request has an id, and a key that is spelled out is much cheaper than one that is put together.
      else if (parts[name] !== undefined)
        others[name === "id" && parts === req ? "req.id" : `${key}.${name}`] = parts[name];
    }
  }
  return { text, shortened, others };
}

function partsOf(value: unknown): Fields | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  // pino's serializers make objects with a prototype that has no class.
  const isData = (value.constructor === Object || isPlainObject(value)) && (value as Fields).toJSON === undefined;
  return summarizeNetworkObject(value) ?? (isData ? (value as Fields) : undefined);
}

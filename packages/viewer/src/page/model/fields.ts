import type { JsonRecord } from "../../protocol/feed.ts";

/** A value in a record, and the keys that lead to it. */
export interface Field {
  readonly path: readonly string[];
  readonly value: unknown;
}

/** A value that a query can compare. */
export type Scalar = string | number | boolean | null;

export const isScalar = (value: unknown): value is Scalar => typeof value !== "object" || value === null;

/** A field's name, as a column has it: `res.statusCode`. */
export const nameOf = ({ path }: Field): string => path.join(".");

/** The field of this name. A dot may separate two keys, or belong to one, as in "http.route". */
export function fieldAt(holder: unknown, name: string): Field | undefined {
  if (isScalar(holder)) return undefined;
  const members = holder as Record<string, unknown>;
  if (Object.hasOwn(members, name)) return { path: [name], value: members[name] };
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const key = name.slice(0, dot);
    const inner = Object.hasOwn(members, key) ? fieldAt(members[key], name.slice(dot + 1)) : undefined;
    if (inner) return { path: [key, ...inner.path], value: inner.value };
  }
  return undefined;
}

/** Where logweave, fastify, pino-http and OpenTelemetry put the id of a request. They are tried in this order. */
const REQUEST_IDS = ["requestId", "reqId", "req.id", "trace_id"];

export function requestIdOf(record: JsonRecord): Field | undefined {
  for (const name of REQUEST_IDS) {
    const field = fieldAt(record, name);
    if (typeof field?.value === "number" || (typeof field?.value === "string" && field.value !== "")) return field;
  }
  return undefined;
}

import type { Entry } from "../../protocol/feed.ts";

export const INFO = 800;
export const WARNING = 900;
export const SEVERE = 1000;

/** A line of the list: a record, or a note of the page's own. */
export interface Row {
  /** Rises down the list. */
  readonly id: number;
  readonly entry: Entry;
  /** A note, such as that the process ended, passes every filter. */
  readonly note: boolean;
  readonly size: number;
  readonly severity: number;
  /** NaN if the row has no time. */
  readonly millis: number;
  readonly logger: string;
  /** Empty for the application's own records. */
  readonly source: string;
  /** All of the record's text, in lower case. */
  readonly searchable: string;
  /** The call that this happened in, or whose outcome it is. */
  parent: Row | undefined;
  /** For a call: how it ended, how many rows it holds, and whether they are hidden. */
  outcome: Row | undefined;
  inside: number;
  folded: boolean;
}

export function rowOf(id: number, entry: Entry, size: number, note = false): Row {
  const { level = "", logger = "", source = "", msg, err } = entry.record;
  const texts = [level, logger, source, msg, ...(entry.attributes ?? [])];
  for (const [key, value] of fieldsOf(entry)) texts.push(`${key}=${flat(value)}`);
  if (err !== undefined) texts.push(flat(err));
  const searchable = texts.join("\n").toLowerCase();
  const severity = entry.severity ?? INFO;
  const call = { parent: undefined, outcome: undefined, inside: 0, folded: false };
  const millis = Date.parse(entry.record.time ?? "");
  return { id, entry, note, size, severity, millis, logger, source, searchable, ...call };
}

const NOT_FIELDS = new Set(["time", "level", "logger", "source", "msg", "err"]);

export function fieldsOf({ record }: Entry): [string, unknown][] {
  return Object.entries(record).filter(([key]) => !NOT_FIELDS.has(key));
}

/** A value on one line, with its strings unescaped, so that what is seen can be searched for. */
export function flat(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(flat).join(", ")}]`;
  const members = Object.entries(value).map(([key, member]) => `${key}=${flat(member)}`);
  return `{${members.join(" ")}}`;
}

/** An error as JsonRenderer writes it. */
export interface JsonError {
  readonly name: string;
  readonly message: string;
  readonly [property: string]: unknown;
}

export function isJsonError(value: unknown): value is JsonError {
  const error = value as Partial<JsonError> | null | undefined;
  return typeof error?.name === "string" && typeof error.message === "string";
}

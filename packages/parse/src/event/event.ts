import type { Fields, Level } from "@logweave/core";

/** What printed text says about one event. A part that the text does not give is undefined. */
export interface ParsedEvent {
  readonly level?: Level;
  /** The logger's name, as it was printed. */
  readonly name?: string;
  /** Milliseconds since 1970. A time without a zone is local, and one without a date or year is the latest such time. */
  readonly millis?: number;
  readonly message: string;
  readonly fields?: Fields;
  /** An Error made from a printed stack trace or a serialised error. */
  readonly thrown?: unknown;
  /** The record's source, in a line that logweave wrote. */
  readonly source?: string;
  /** The record's attributes, in a line that logweave wrote. */
  readonly attributes?: readonly unknown[];
  /** True for a line of `debug` or `util.debuglog`, which is printed only because someone asked for its name. */
  readonly requested?: boolean;
}

/**
 * What the caller knows about a line because it saw the logging call. Only the time, the level and this name are
 * then cut from the message, and fields at the end of the line are read even if it has no prefix.
 */
export interface KnownParts {
  /** The library's own word for the level, such as "warn" or "audit". It is read as a level in any letter case. */
  readonly level?: string;
  /** The logger's name. No other word of the line is taken for the name. */
  readonly name?: string;
  /** The call's own text. If at most fields follow it in the line, it is kept as it is, and `millis` is not read. */
  readonly message?: string;
}

/** An event while it is being read. */
export type Draft = { -readonly [Key in keyof ParsedEvent as Exclude<Key, "fields">]: ParsedEvent[Key] } & {
  fields?: Record<string, unknown>;
};

/** All events have the same keys in the same order, which keeps the code that reads them fast. */
export function draftOf(message: string, level?: Level, name?: string, millis?: number): Draft {
  return { level, name, millis, message, fields: undefined, thrown: undefined };
}

/** A copy that fields can be added to, which may also add to a list among them. */
export function copyOf(event: Draft): Draft {
  const entries = Object.entries(event.fields ?? {}).map(([key, value]) => [
    key,
    Array.isArray(value) ? [...value] : value,
  ]);
  return { ...event, fields: event.fields && Object.fromEntries(entries) };
}

/** Sets a property, even one named `__proto__`. */
export function put(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Adds a field. If the key is taken by another value, the new one gets an underscore in front, so both are kept. */
export function addField(event: Draft, key: string, value: unknown): void {
  event.fields ??= {};
  const { fields } = event;
  if (!Object.hasOwn(fields, key)) put(fields, key, value);
  else if (fields[key] !== value) {
    const other = `_${key}`;
    const taken = Object.hasOwn(fields, other) ? fields[other] : undefined;
    if (Array.isArray(taken)) taken.push(value);
    else put(fields, other, taken === undefined ? value : [taken, value]);
  }
}

/** Adds each of an object's properties as a field. */
export function addFields(event: Draft, fields: Fields): void {
  for (const key of Object.keys(fields)) addField(event, key, fields[key]);
}

/** Whether a parsed value is an object with keys, and not an array or null. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

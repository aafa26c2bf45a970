// Looks into a record's values, which are parsed JSON or Errors.

const MAX_DEPTH = 64;

type Test = (value: unknown) => boolean;
type Members = Readonly<Record<string, unknown>>;

/** An Error's name, message and stack are not among its enumerable keys. */
function keysOf(value: object): string[] {
  return value instanceof Error ? ["name", ...Object.getOwnPropertyNames(value)] : Object.keys(value);
}

const has = (value: object, key: string): boolean =>
  Object.hasOwn(value, key) || (key === "name" && value instanceof Error);

/**
 * Whether a value at this path passes the test. Each item of a list is tried, and a key that has dots of its own, such
 * as "log.level", is found as well as nested keys.
 */
export function someAt(value: unknown, path: readonly string[], test: Test, from = 0, depth = 0): boolean {
  if (depth > MAX_DEPTH) return false;
  if (from === path.length && test(value)) return true;
  if (typeof value !== "object" || value === null) return false;
  if (Array.isArray(value) && value.some((item) => someAt(item, path, test, from, depth + 1))) return true;
  let key = "";
  for (let next = from; next < path.length; next++) {
    key += (next === from ? "" : ".") + path[next];
    if (has(value, key) && someAt((value as Members)[key], path, test, next + 1, depth + 1)) return true;
  }
  return false;
}

/** Whether the text of a value, or of any key or value inside it, passes the test. */
export function someText(value: unknown, test: (text: string) => boolean, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return value !== undefined && test(String(value));
  if (depth > MAX_DEPTH) return false;
  if (Array.isArray(value)) return value.some((item) => someText(item, test, depth + 1));
  return keysOf(value).some((key) => test(key) || someText((value as Members)[key], test, depth + 1));
}

/** A record with the keys of the default JSON line: `time`, `level`, `logger`, `source`, `msg`, its fields, and `err`. */
export type QueryRecord = Readonly<Record<string, unknown>>;

/**
 * Whether a record matches. `severity` is its level's value, which is needed to rank a level that is not a standard one.
 * `shown` is all of the record's text as a reader sees it, in lower case. If it is given, words and phrases are looked for
 * in it, and so is `key=value` when the record has no such path.
 */
export type Query = (record: QueryRecord, severity?: number, shown?: string) => boolean;

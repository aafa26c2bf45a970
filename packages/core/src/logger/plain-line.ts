// The small entry's only renderer. It is kept short, since every library's bundle carries it.
import { isPrintf } from "../patterns/printf.ts";
import { isError } from "../record/errors.ts";
import { isPlainObject, read, threw } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { singleLine } from "../text/terminal-text.ts";

/** How deep objects and causes are followed. */
const MAX_DEPTH = 4;
const MAX_MEMBERS = 20;
const PRINTF = /%()[sdifjoO]/g;
const NUMBERED = /\{(\d+)(?:,[^{}]*)?\}/g;
/** Where HTTP libraries keep credentials in objects that are otherwise plain data. */
const WITHHELD = /headers$|^auth$/i;

/**
 * A record as text: time, level, logger, message and fields, then its error with the causes. A placeholder gets the
 * plain value, whatever format it names.
 */
export function plainLine(record: LogRecord): string {
  const { level, loggerName = "", content, parameters = [], fields = {} } = record;
  const pattern = show(content);
  const shown = parameters.map((value) => show(value));
  const unused = [...shown];
  let next = 0;
  const message = pattern.replace(record.patternStyle && isPrintf(pattern) ? PRINTF : NUMBERED, (whole, digits) => {
    const index = digits || next++;
    delete unused[index];
    return shown[index] ?? whole;
  });
  const pairs = Object.keys(fields).map((key) => `${key}=${member(fields, key, 0)}`);
  const parts = [new Date(record.millis as number).toJSON(), level, loggerName, message, unused, pairs];
  const text = parts.flat().join(" ") + stackOf(record.thrown, 0);
  // Further lines are indented, so that they cannot pass for records.
  return text.split("\n").map(singleLine).join("\n    ");
}

function stackOf(thrown: unknown, depth: number): string {
  if (thrown === undefined || depth > MAX_DEPTH) return "";
  const [stack, cause] = isError(thrown) ? [read(thrown, "stack"), read(thrown, "cause")] : [];
  return `\n${depth > 0 ? "Caused by: " : ""}${show(stack ?? thrown)}${stackOf(cause, depth + 1)}`;
}

/** Data is printed. An instance of a class is only named, since it may be a request or a connection. */
function show(value: unknown, depth = 0): string {
  try {
    if (Object(value) !== value || isError(value) || value instanceof Date) return String(value);
    const isList = Array.isArray(value);
    if (depth >= MAX_DEPTH || !(isList || isPlainObject(value))) return `[${(value as object).constructor?.name}]`;
    const keys = Object.keys(value);
    const members = keys.slice(0, MAX_MEMBERS).map((key) => (isList ? "" : `${key}: `) + member(value, key, depth + 1));
    const text = members.join(", ") + (keys.length > MAX_MEMBERS ? ", ..." : "");
    return isList ? `[${text}]` : `{${text}}`;
  } catch (error) {
    return threw(error);
  }
}

/** A string is quoted, so that it cannot pass for further fields. */
function member(owner: object, key: string, depth: number): string {
  const value = WITHHELD.test(key) ? "[withheld]" : read(owner, key);
  return typeof value === "string" ? JSON.stringify(value) : show(value, depth);
}

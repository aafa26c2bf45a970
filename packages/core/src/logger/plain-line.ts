// The small entry's only renderer. It is kept short, since every library's bundle carries it.
import { isPrintf } from "../patterns/printf.ts";
import { isError } from "../record/errors.ts";
import { isPlainObject, read, threw } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { continued } from "../text/terminal-text.ts";

const PRINTF = /%()[sdifjoO]/g;
const NUMBERED = /\{(\d+)(?:,[^{}]*)?\}/g;
const MAX_DEPTH = 3;
const MAX_MEMBERS = 50;
const MAX_CAUSES = 8;
/** Where HTTP libraries keep credentials in objects that are otherwise plain data. */
const WITHHELD = /headers$|^auth$/i;

/** A record as text: time, level, logger, message and fields, then its error with the causes. */
export function plainLine(record: LogRecord): string {
  const { millis = Date.now(), level, loggerName = "", fields = {} } = record;
  const date = new Date(millis);
  const time = `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, "0")}`;
  let text = `${time} ${String(level).padEnd(7)} ${loggerName.padEnd(20)} ${messageOf(record)}`;
  const pairs = Object.keys(fields).map((key) => `${key}=${member(fields, key, 0)}`);
  if (pairs.length > 0) text += `  ${pairs.join(" ")}`;
  let { thrown } = record;
  for (let count = 0; thrown !== undefined && count < MAX_CAUSES; count++) {
    text += `\n${count > 0 ? "Caused by: " : ""}${show((isError(thrown) && read(thrown, "stack")) || thrown)}`;
    thrown = isError(thrown) ? read(thrown, "cause") : undefined;
  }
  return continued(text);
}

/** Fills each placeholder with the plain value, whatever format it names. */
function messageOf({ content, parameters = [], patternStyle }: LogRecord): string {
  const pattern = show(content);
  const unused = new Set(parameters.keys());
  let next = 0;
  const text = pattern.replace(patternStyle && isPrintf(pattern) ? PRINTF : NUMBERED, (whole, digits) => {
    const index = digits ? Number(digits) : next++;
    unused.delete(index);
    return index < parameters.length ? show(parameters[index]) : whole;
  });
  return [text, ...[...unused].map((index) => show(parameters[index]))].join(" ");
}

/** Data is printed. An instance of a class is only named, since it may be a request or a connection. */
function show(value: unknown, depth = 0): string {
  try {
    if (Object(value) !== value) return String(value);
    if (isError(value)) return `${value.name}: ${value.message}`;
    if (value instanceof Date) return String(value.toJSON());
    const isList = Array.isArray(value);
    if (depth >= MAX_DEPTH || !(isList || isPlainObject(value))) return `[${(value as object).constructor?.name}]`;
    const keys = Object.keys(value);
    const members = keys.slice(0, MAX_MEMBERS).map((key) => (isList ? "" : `${key}: `) + member(value, key, depth + 1));
    if (keys.length > MAX_MEMBERS) members.push(`… ${keys.length - MAX_MEMBERS} more`);
    return isList ? `[${members.join(", ")}]` : `{${members.join(", ")}}`;
  } catch (error) {
    return threw(error);
  }
}

/** A string is quoted unless it is one plain word, so that it cannot pass for further fields. */
function member(owner: object, key: string, depth: number): string {
  const value = WITHHELD.test(key) ? "[withheld]" : read(owner, key);
  return typeof value === "string" && !/^[^\s"=]+$/.test(value) ? JSON.stringify(value) : show(value, depth);
}

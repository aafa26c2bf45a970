import type { Fields } from "@logweave/core";
import { type BinderOptions, copyAsPrinted, isError, isPlainObject, warn, withoutColour } from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";
import type { Info } from "../library/types.ts";
import { addErrors, type Parts } from "./errors.ts";
import type { OriginalCall } from "./original-call.ts";

/** A call as one transport writes it. */
export interface Output {
  /** The call after its formats. */
  readonly info: Info;
  /** Undefined if no format has made a line. */
  readonly line: unknown;
  /** A transport's format has had the call since the line was made. */
  readonly isLineOlder?: boolean;
}

const AFTER_TIMESTAMP = /:? +(?:[-|] +)?/y;

/** Keys that a record has a place of its own for, and that a template may therefore print in any way. */
const OWN_KEYS = new Set(["level", "message", "timestamp", "label", "stack", "cause", "err", "error", "splat", "ms"]);

/**
 * The message, fields and error of a call. They are read from its line, since a format may have masked that. The lines
 * of winston's own formats are read exactly, and any other goes through the line parser.
 */
export function contentOf(
  { info, line, isLineOlder }: Output,
  level: string,
  name: string | undefined,
  original: OriginalCall,
  { whole, loggerField }: Pick<BinderOptions, "whole" | "loggerField">,
): Parts {
  const stock = original.stockLine?.line === line ? original.stockLine?.values : undefined;
  const text = stock !== undefined || line === undefined ? undefined : withoutColour(String(line));
  const values = text === undefined ? stock : (readJson(text) ?? readSimple(text, info));
  // The record has these in places of its own.
  const isOwn = (key: string, value: unknown): boolean =>
    (key === "timestamp" && !original.hadTimestamp) ||
    (value === name && (key === "label" || key === loggerField)) ||
    (isLineOlder === true && info[key] === undefined);
  const parts = values ? partsOf(values, original, isOwn) : readTemplate(text, info, level, name);
  if (!values && parts.fields) parts.fields = fieldsOf(parts.fields, (key, value) => key in info && isOwn(key, value));
  if (whole) {
    const all = copyAsPrinted({ ...info }, { printer: "inspect", whole }) as Fields;
    parts.fields = { ...parts.fields, ...partsOf(all, original, isOwn).fields };
  } else if (!values && leavesOutFields(info, parts.fields, original, loggerField)) {
    warn("records lack the fields that winston's template does not print; --whole, or the option whole, adds them");
  }
  if (original.holdsErrors || "stack" in info || (isPlainObject(info.metadata) && "stack" in info.metadata)) {
    addErrors(parts, info, text ?? String(line ?? ""), original, whole);
  }
  if (parts.fields !== undefined && Object.keys(parts.fields).length === 0) parts.fields = undefined;
  return parts;
}

/** A line of json() or logstash(), or any JSON object with winston's keys. */
function readJson(text: string): Fields | undefined {
  const values = parseObject(text);
  if (values === undefined) return undefined;
  if (isPlainObject(values["@fields"])) return { ...values["@fields"], message: values["@message"] };
  return "message" in values || ("level" in values && !("msg" in values)) ? values : undefined;
}

/** A line of simple() or cli(): the level, a colon, the message, and any fields as JSON. */
function readSimple(text: string, { level, message }: Info): Fields | undefined {
  if (typeof level !== "string") return undefined;
  const start = `${withoutColour(level)}:`;
  if (!text.startsWith(start)) return undefined;
  const rest = text.slice(start.length).trimStart();
  const shown = typeof message === "object" && !isError(message) ? "[object Object]" : String(message);
  const plain = withoutColour(shown).trimStart();
  if (!rest.startsWith(plain)) return undefined;
  const fields = rest.length === plain.length ? {} : parseObject(rest.slice(plain.length));
  return fields && !("message" in fields) ? Object.assign(fields, { message: shown }) : undefined;
}

function readTemplate(text: string | undefined, info: Info, level: string, name: string | undefined): Parts {
  const own = typeof info.message === "string" ? info.message : undefined;
  if (text === undefined || text === own) return { content: own ?? "", fields: undefined };
  const known = { level, name, message: own };
  const { message, fields, thrown } = parseLine(withoutTimestamp(text, info.timestamp), undefined, known);
  return { content: message, fields: fields as Parts["fields"], thrown };
}

/** timestamp() takes any pattern, and the parser cannot know them all. */
function withoutTimestamp(text: string, timestamp: unknown): string {
  if (typeof timestamp !== "string" || timestamp === "") return text;
  const stamp = text.startsWith("[") ? `[${timestamp}]` : timestamp;
  AFTER_TIMESTAMP.lastIndex = stamp.length;
  return text.startsWith(stamp) && AFTER_TIMESTAMP.test(text) ? text.slice(AFTER_TIMESTAMP.lastIndex) : text;
}

type KeyTest = (key: string, value: unknown) => boolean;

function partsOf(values: Fields, original: OriginalCall, isOwn: KeyTest): Parts {
  const { message } = values;
  const fields = fieldsOf(values, (key, value) => key === "level" || key === "message" || isOwn(key, value));
  if (typeof message === "string") return { content: undecorated(message, original.message), fields };
  if (isPlainObject(message)) return { content: "", fields: { ...fields, ...message } };
  // An Error as the message is restored later.
  if (message === undefined || isError(message)) return { content: "", fields };
  if (typeof message === "object" && message !== null) return { content: "", fields: { ...fields, message } };
  return { content: String(message), fields };
}

function fieldsOf(values: Fields, isLeftOut: KeyTest): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const key of Object.keys(values)) {
    if (!isLeftOut(key, values[key])) fields[key === "__proto__" ? `_${key}` : key] = values[key];
  }
  return fields;
}

function leavesOutFields(info: Info, fields: Fields | undefined, original: OriginalCall, loggerField?: string) {
  const isLeftOut = (key: string): boolean =>
    !OWN_KEYS.has(key) && key !== loggerField && !(fields && key in fields) && !original.errorKeys.includes(key);
  return Object.keys(isPlainObject(info.metadata) && !fields?.metadata ? info.metadata : info).some(isLeftOut);
}

/** The message without what colorize(), align() and padLevels() have added. */
function undecorated(message: string, original: unknown): string {
  if (message === original) return message;
  const plain = withoutColour(message);
  return typeof original === "string" && plain.endsWith(original) && plain.trim() === original.trim()
    ? original
    : plain.trimStart();
}

function parseObject(text: string): Fields | undefined {
  const trimmed = text.trim();
  if (!trimmed.startsWith("{") || !trimmed.endsWith("}")) return undefined;
  try {
    return JSON.parse(trimmed);
  } catch {
    return undefined;
  }
}

import type { Fields } from "@logweave/core";
import { type BinderOptions, copyAsPrinted, isError, isPlainObject, warn, withoutColour } from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";
import type { Info } from "../library/types.ts";
import { addErrors, type OriginalCall, type Parts } from "./errors.ts";
import { isPrettyPrinted } from "./format-access.ts";

/** A call as one transport writes it. */
export interface Output {
  /** The call after its formats. */
  readonly info: Info;
  /** Undefined if no format has made a line. */
  readonly line: unknown;
  /** A transport's format has had the call since the line was made. */
  readonly isLineOlder?: boolean;
}

const ANY_TIME = "1970-01-01T00:00:00.000Z";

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
  const printed = line === undefined ? "" : String(line);
  const text = withoutColour(printed);
  const values = readJson(text) ?? readSimple(text, info) ?? readPretty(printed, info);
  const parts = values
    ? partsOf(values, original)
    : readTemplate(line === undefined ? undefined : text, info, level, name);
  if (whole) parts.fields = { ...parts.fields, ...partsOf(copyOf(info, true), original).fields };
  else if (!values && leavesOutFields(info, parts.fields, original, loggerField)) {
    warn(
      "records lack the fields that winston's format does not print; --whole, or the binder's option whole, adds them",
    );
  }
  const { fields } = parts;
  if (fields !== undefined) {
    if (values && isLineOlder) for (const key of Object.keys(fields)) if (info[key] === undefined) delete fields[key];
    if (!original.hadTimestamp && "timestamp" in fields) delete fields.timestamp;
    const nameKey = loggerField !== undefined && fields[loggerField] === name ? loggerField : "label";
    if (name !== undefined && fields[nameKey] === name) delete fields[nameKey];
  }
  if (original.holdsErrors || "stack" in info || (isPlainObject(info.metadata) && "stack" in info.metadata))
    addErrors(parts, info, text, original, whole);
  if (fields !== undefined && Object.keys(fields).length === 0) parts.fields = undefined;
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

const readPretty = (line: string, info: Info): Fields | undefined =>
  isPrettyPrinted(info, line) ? copyOf(info, false) : undefined;

function readTemplate(text: string | undefined, info: Info, level: string, name: string | undefined): Parts {
  if (text === undefined) return { content: typeof info.message === "string" ? info.message : "", fields: undefined };
  if (text === info.message) return { content: text, fields: undefined };
  // timestamp() takes any pattern, so its text is put in a form that the parser is sure to know.
  const { timestamp } = info;
  const isStamp = typeof timestamp === "string" && timestamp.length > 4 && text.lastIndexOf(timestamp, 1) >= 0;
  const known = { level, name, message: typeof info.message === "string" ? info.message : undefined };
  const { message, fields, thrown } = parseLine(isStamp ? text.replace(timestamp, ANY_TIME) : text, undefined, known);
  return { content: message, fields: fields as Parts["fields"], thrown };
}

function partsOf({ level: _, message, ...fields }: Fields, original: OriginalCall): Parts {
  if (typeof message === "string") return { content: undecorated(message, original.message), fields };
  // An Error as the message is restored later.
  if (message === undefined || isError(message) || isError(original.message)) {
    return { content: "", fields: isPlainObject(message) ? { ...fields, ...message } : fields };
  }
  if (isPlainObject(message)) return { content: "", fields: { ...fields, ...message } };
  return { content: typeof message === "object" ? JSON.stringify(message) : String(message), fields };
}

/** The call's own properties at any depth. */
function copyOf(info: Info, whole: boolean): Fields {
  const copy = copyAsPrinted({ ...info }, { printer: "inspect", depth: null, whole });
  return isPlainObject(copy) ? copy : { message: copy };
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

import type { Fields } from "@logweave/core";
import type { BinderOptions, Inlet } from "@logweave/core/bridge";
import { copyAsPrinted, isError, isPlainObject, withheld, withoutColour } from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";
import type { Info } from "../library/types.ts";
import { addErrors, type OriginalCall, type Parts } from "./errors.ts";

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
  inlet: Inlet<Pick<BinderOptions, "whole" | "loggerField">>,
): Parts {
  const { whole, loggerField } = inlet.options;
  const stock = original.stockLines.find((one) => one.line === line)?.values;
  const printed = String(line ?? (typeof info.message === "string" ? info.message : ""));
  const text = stock ? printed : withoutColour(printed);
  const values = stock ?? (text === info.message ? undefined : (readJson(text) ?? readSimple(text, info)));
  const parts: Parts = values
    ? { content: messageOf(values.message, original.message), fields: {} }
    : readTemplate(text, info, level, name);
  const sources = [values ?? parts.fields];
  if (whole) sources.push(copyAsPrinted({ ...info }, { printer: "inspect", whole }) as Fields);
  const fields: Parts["fields"] = {};
  for (const source of sources) {
    for (const key of Object.keys(source)) {
      // The record has these in places of its own.
      if (key === "level" || (key === "timestamp" && !original.hadTimestamp)) continue;
      if (key === "message" && (values || source !== parts.fields)) continue;
      if (source[key] === name && (key === "label" || key === loggerField)) continue;
      if (key !== "__proto__" && !(isLineOlder && info[key] === undefined)) fields[key] = source[key];
    }
    if (isPlainObject(source.message)) Object.assign(fields, source.message);
  }
  parts.fields = fields;
  if (!values) parts.content = inlet.redactPrinted(parts.content, info);
  if (!values && !whole && leavesOutFields(info, fields, original, loggerField)) fields.meta ??= withheld();
  if (original.holdsErrors) addErrors(parts, info, text, original, whole);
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

function readTemplate(text: string, info: Info, level: string, name: string | undefined): Parts {
  if (text === info.message) return { content: text, fields: {} };
  const known = { level, name, message: typeof info.message === "string" ? info.message : undefined };
  const { message, fields, thrown } = parseLine(withoutTimestamp(text, info.timestamp), undefined, known);
  return { content: message, fields: fields ?? {}, thrown };
}

/** timestamp() takes any pattern, and the parser cannot know them all. */
function withoutTimestamp(text: string, timestamp: unknown): string {
  if (typeof timestamp !== "string" || timestamp === "") return text;
  const stamp = text.startsWith("[") ? `[${timestamp}]` : timestamp;
  AFTER_TIMESTAMP.lastIndex = stamp.length;
  return text.startsWith(stamp) && AFTER_TIMESTAMP.test(text) ? text.slice(AFTER_TIMESTAMP.lastIndex) : text;
}

function leavesOutFields(info: Info, fields: Fields, { errorParts }: OriginalCall, loggerField?: string): boolean {
  const keys = Object.keys(isPlainObject(info.metadata) && !fields.metadata ? info.metadata : info);
  return keys.some((key) => !(OWN_KEYS.has(key) || key === loggerField || key in fields || key in errorParts));
}

/** The message without what colorize(), align() and padLevels() have added. An object or Error is taken elsewhere. */
function messageOf(printed: unknown, original: unknown): string {
  if (printed === undefined || isPlainObject(printed) || isError(printed)) return "";
  if (typeof printed !== "string") return process.getBuiltinModule("node:util").format("%j", printed);
  const plain = printed === original ? printed : withoutColour(printed);
  const isOriginal = typeof original === "string" && plain.endsWith(original) && plain.trim() === original.trim();
  return isOriginal ? original : plain.trimStart();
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

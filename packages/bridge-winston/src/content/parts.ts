import { isError, isPlainObject, PrintedLine, type Sight, snapshot, withoutColour } from "@logweave/core/internal";
import type { Reading } from "../library/reading.ts";
import { type Info, MESSAGE } from "../library/shapes.ts";
import type { Before } from "./before.ts";
import { shownParts } from "./shown.ts";
import { INSPECTED, jsonForm, PLAIN, screened } from "./sight.ts";
import { type Parts, takeThrown } from "./thrown.ts";

/** A call after its formats. */
export interface Finished {
  readonly info: Info;
  /** The line, unless it is known to be a plain print of `info`. */
  readonly line: string | undefined;
  readonly reading: Reading;
  readonly level: string;
  readonly label: string | undefined;
  /** The record is named after the label, and so needs no such field. */
  readonly named: boolean;
}

/**
 * The parts of a call, less what its formats took out. A format can mask the properties, the line, or both. So the
 * properties count only as far as the line bears them out, and a line of JSON is read in their place.
 */
export function partsOf(finished: Finished, before: Before): Parts {
  const { info, line, reading } = finished;
  if (line === undefined && !reading.read) return partsBy(PLAIN, finished, before);
  const parts = partsBy(screened(line ?? info[MESSAGE], reading.approved), finished, before);
  if (reading.read || line !== info[MESSAGE]) return parts;
  // cli(), prettyPrint() and logstash() leave out much of an error, but not so as to hide it.
  const message = Object.hasOwn(info, "message") ? info.message : before.message; // logstash() deletes it
  const { content, thrown } = partsBy(INSPECTED, { ...finished, info: { ...info, message }, line: undefined }, before);
  if (thrown === undefined) return parts;
  const shown = Object.entries(parts.fields ?? {}).filter(([key]) => !ERROR_KEYS.includes(key) && !(key in thrown));
  return { content, fields: shown.length > 0 ? Object.fromEntries(shown) : undefined, thrown };
}

/** Fields that add nothing to a whole error. */
const ERROR_KEYS = ["err", "error", "line"];

function partsBy(sight: Sight, { info, line, level, label, named }: Finished, before: Before): Parts {
  const parsed = line === undefined ? undefined : parseObject(line);
  const values = parsed ?? info;
  const source = (parsed ?? objectOr(jsonForm(info), info)) as Info;
  let message = snapshot(source.message ?? (isError(values) ? values.message : undefined), sight);
  if (line === undefined && isError(info) && sight.vouches?.(String(message)) === false) message = undefined;
  let fields: Record<string, unknown> = {};
  for (const key of Object.keys(source)) {
    // These the record says in its own way.
    if (key === "level" || key === "message" || (key === "timestamp" && !before.hadTimestamp)) continue;
    if (key !== "__proto__" && !(key === "label" && named)) fields[key] = snapshot(source[key], sight);
  }
  if (isPlainObject(message)) [message, fields] = ["", { ...fields, ...message }];
  else if (typeof message === "string") message = undecorated(message, before.message);

  const parts =
    line !== undefined && parsed === undefined
      ? shownParts(new PrintedLine(line), message, fields, before, sight, [level, label], stampOf(info, before))
      : takeThrown({ content: message, fields, thrown: undefined }, before, sight, parsed && showsNothingMore);
  parts.content ??= "";
  if (Object.keys(parts.fields ?? {}).length === 0) parts.fields = undefined;
  return parts;
}

/** What timestamp() has added. */
const stampOf = ({ timestamp }: Info, before: Before): string =>
  before.hadTimestamp || timestamp === undefined ? "" : String(timestamp);

/** All that a line of JSON shows has been parsed. */
const showsNothingMore = (): boolean => false;

const objectOr = (value: unknown, fallback: object): object =>
  typeof value === "object" && value !== null ? value : fallback;

/** Without what colorize(), align() and padLevels() have added. */
function undecorated(message: string, original: unknown): string {
  if (message === original) return message;
  const plain = withoutColour(message);
  return typeof original === "string" && plain.endsWith(original) && plain.trim() === original.trim()
    ? original
    : plain.trimStart();
}

function parseObject(line: string): Info | undefined {
  const text = withoutColour(line).trim();
  if (!text.startsWith("{") || !text.endsWith("}")) return undefined;
  try {
    const values = JSON.parse(text);
    // logstash() nests them, and other templates say "msg".
    if (isPlainObject(values["@fields"])) return { ...values["@fields"], message: values["@message"] };
    if ("message" in values || !("msg" in values)) return values;
    const { msg, ...others } = values;
    return { ...others, message: msg };
  } catch {
    return undefined;
  }
}

import { isError, isPlainObject, PrintedLine, type Sight, snapshot, withoutColour } from "@logweave/core/internal";
import type { Info } from "../library/shapes.ts";
import type { Before } from "./before.ts";
import { shownParts } from "./shown.ts";
import { jsonForm } from "./sight.ts";
import { type Parts, takeThrown } from "./thrown.ts";

/** A call after its formats. */
export interface Finished {
  readonly info: Info;
  /** The line, unless it is known to be a plain print of `info`. */
  readonly line: string | undefined;
  readonly sight: Sight;
  readonly level: string;
  readonly label: string | undefined;
  /** The record is named after the label, and so needs no such field. */
  readonly named: boolean;
}

/**
 * The parts of a call, less what its formats took out. A format can mask the properties, the line, or both. So the
 * properties count only as far as the line bears them out, and a line of JSON is read in their place.
 */
export function partsOf({ info, line, sight, level, label, named }: Finished, before: Before): Parts {
  const parsed = line === undefined ? undefined : parseObject(line);
  const values = parsed ?? info;
  const source = (parsed ?? objectOr(jsonForm(info), info)) as Info;
  let message = snapshot(source.message ?? (isError(values) ? values.message : undefined), sight);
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
      ? shownParts(new PrintedLine(line), message, fields, before, [level, label, info.timestamp])
      : takeThrown({ content: message, fields, thrown: undefined }, before, sight, parsed && showsNothingMore);
  parts.content ??= "";
  if (Object.keys(parts.fields ?? {}).length === 0) parts.fields = undefined;
  return parts;
}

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

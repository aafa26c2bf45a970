import type { Fields } from "@logweave/core";
import { isError, isPlainObject, PrintedLine, rebuildError, withoutColour } from "@logweave/core/bridge";
import type { Info } from "../library/shapes.ts";
import type { Before } from "./before.ts";
import { jsonForm, snapshot, stackFor } from "./snapshot.ts";
import { type Parts, takeThrown } from "./thrown.ts";

/** A call after its formats. */
export interface Finished {
  readonly info: Info;
  /** The line, unless it is known to be a plain print of `info`. */
  readonly line: string | undefined;
  /** No format of the application's has run. */
  readonly trusted: boolean;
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
  const { info, line, trusted } = finished;
  const parsed = line === undefined ? undefined : parseObject(line);
  const values = parsed ?? valuesOf(info, trusted);
  if (parsed === undefined && line !== undefined) return shownParts(new PrintedLine(line), values, finished, before);
  const { message, rest } = split(values, finished, before);
  // Without its message, a line of JSON gives no sign of what a mask would have made of the error's.
  const parts = { content: message, fields: rest, thrown: undefined };
  return tidy(takeThrown(parts, before, trusted, parsed === undefined ? undefined : () => false));
}

function valuesOf(info: Info, trusted: boolean): Record<string, unknown> {
  const form = jsonForm(info);
  const source = (typeof form === "object" && form !== null ? form : info) as Info;
  const values: Record<string, unknown> = {};
  for (const key of Object.keys(source)) {
    if (key !== "level" && key !== "__proto__") values[key] = snapshot(source[key], trusted);
  }
  if (isError(info)) values.message ??= info.message;
  return values;
}

function parseObject(line: string): Record<string, unknown> | undefined {
  const text = withoutColour(line).trim();
  if (!text.startsWith("{") || !text.endsWith("}")) return undefined;
  try {
    const { level: _, "@fields": logstash, "@message": text2, ...values } = JSON.parse(text);
    if (!isPlainObject(logstash)) return values;
    const { level: __, ...fields } = logstash;
    return { ...fields, message: text2 };
  } catch {
    return undefined;
  }
}

/** Takes the message out of the values, along with what the record says in its own way. */
function split(values: Record<string, unknown>, { label, named }: Finished, before: Before) {
  let { message, ...rest } = values;
  if (!before.hadTimestamp && "timestamp" in rest) delete rest.timestamp;
  if (named && label !== undefined && rest.label === label) delete rest.label;
  if (isPlainObject(message)) [message, rest] = ["", { ...rest, ...message }];
  if (typeof message === "string" && message !== before.message) {
    message = withoutColour(message);
    // align() and padLevels() indent it.
    if (typeof before.message !== "string" || !/^\s/.test(before.message)) message = (message as string).trimStart();
  }
  return { message, rest };
}

/** The parts that a line made by a template shows. The line itself is added if it says more than they do. */
function shownParts(line: PrintedLine, values: Record<string, unknown>, finished: Finished, before: Before): Parts {
  const { message, rest } = split(values, finished, before);
  const { stack, ...others } = rest;
  const text = isError(message) ? message.message : String(message ?? "");
  const stackShown = typeof stack === "string" && line.take(stack);
  // A template such as `stack ?? message` shows the message only as a part of the stack.
  const shown = line.take(text) || (stackShown && stack.includes(text));
  const fields: Record<string, unknown> = { ...line.takeFields(others) };
  if (stackShown) fields.stack = stack;
  else if (typeof stack === "string" && shown && text.includes(String(before.errorMessage ?? text))) {
    fields.stack = stackFor(before.error?.name ?? "Error", before.errorMessage ?? text, stack);
  }
  for (const [key, value] of Object.entries(others)) {
    if (!isError(value) || !(line.take(value.stack ?? "\0") || line.take(value.message || "\0"))) continue;
    const { name, message, stack } = value;
    fields[key] = rebuildError({ name, message, stack, ...(fields[key] as Fields) });
  }
  const content = shown
    ? isError(message)
      ? text
      : message
    : stackShown && before.error
      ? before.errorMessage
      : line.text;
  const parts = takeThrown({ content, fields, thrown: undefined }, before, false, (part) => line.take(part));
  const known = [finished.level, finished.label, values.timestamp as string | undefined].map(
    (word) => word && String(word),
  );
  if (content !== line.text && line.saysMore(...known)) parts.fields = { ...parts.fields, line: line.text };
  return tidy(parts);
}

function tidy(parts: Parts): Parts {
  parts.content ??= "";
  for (const _ in parts.fields) return parts;
  parts.fields = undefined;
  return parts;
}

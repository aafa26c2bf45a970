import type { Fields } from "@logweave/core";
import {
  consoleArguments,
  copyAsPrinted,
  type Inlet,
  isError,
  isPlainObject,
  rebuildError,
  withheld,
  withoutColour,
} from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";
import type { LoggingEvent } from "../library/types.ts";
import type { Settings } from "./record.ts";

/** An event as it reached a destination. */
export interface AppenderOutput {
  readonly event: LoggingEvent;
  /** Left out where the layout is known to print just the time, level, category and arguments. */
  readonly line?: string;
  /** What made the line, if that is known. */
  readonly layout?: (event: LoggingEvent) => string;
  /** There is no line to go by, and a layout of the application's may have masked the event. */
  readonly mayBeMasked?: boolean;
}

type Parts = { readonly content: string; readonly fields?: Fields; readonly thrown?: unknown };

/** How the basic and coloured layouts begin, up to the category. */
const STOCK_PREFIX = /^\[[\d:.T+-]+Z?\] \[\w+\] /;

/** The message, fields and error of an event, less what a layout has left out of its line or masked in it. */
export function contentOf(output: AppenderOutput, inlet: Inlet<Settings>): Parts {
  const { event, line, mayBeMasked } = output;
  const { whole, loggerField } = inlet.options;
  if (mayBeMasked && !whole) return { content: withheld("bind() came after log4js's configure()") };
  const call = (): Parts => consoleArguments(event.data, { fields: true, whole, inlet });
  let { content, fields, thrown } = line === undefined ? call() : readLine(output, line, call);
  if (whole && line !== undefined) {
    const all = call();
    [fields, thrown] = [merged(fields, all.fields), all.thrown ?? thrown];
  }
  const context = contextOf(event);
  if (line !== undefined) for (const values of [context, event.data]) content = inlet.redactPrinted(content, values);
  if (whole) fields = merged(context && (copyAsPrinted(context, { printer: "inspect", whole }) as Fields), fields);
  else if (context && Object.keys(context).some((key) => key !== loggerField && !(fields && key in fields))) {
    fields = merged({ context: withheld() }, fields);
  }
  if (thrown !== undefined || fields === undefined) return { content, fields, thrown };
  const key = isError(fields.err) ? "err" : "error";
  if (!isError(fields[key])) return { content, fields, thrown };
  const { [key]: error, ...others } = fields;
  return { content, fields: merged(others), thrown: error };
}

/** A line that has more than the arguments, or has changed them, goes through the line parser. */
function readLine(output: AppenderOutput, line: string, call: () => Parts): Parts {
  const { data, categoryName: name, level } = output.event;
  const text = withoutColour(line).trimEnd();
  const serialised = text.startsWith("{") ? readEvent(output, text) : undefined;
  if (serialised !== undefined) return serialised;
  const start = `${STOCK_PREFIX.exec(text)?.[0] ?? "\0"}${name} -`;
  const rest = text.startsWith(start) ? text.slice(start.length + 1) : text;
  const isText = data.length === 1 && typeof data[0] === "string";
  const formatted = isText ? (data[0] as string) : process.getBuiltinModule("node:util").format(...data);
  const printed = withoutColour(formatted).trimEnd();
  if (rest === printed) return call();

  // Where the line has the arguments as log4js prints them, their objects are taken as values and not as text.
  const at = data.some((value) => typeof value === "object" && value !== null) ? rest.lastIndexOf(printed) : -1;
  const own = at < 0 || printed === "" ? undefined : call();
  const parsed = own ? rest.slice(0, at) + own.content + rest.slice(at + printed.length) : rest;
  const known = { level: level.levelStr, name, message: own?.content ?? printed };
  const { message, fields, thrown } = parseLine(parsed, undefined, known);
  // An Error that the line does not print as a stack keeps its name and frames.
  const error = own?.thrown ?? thrown ?? copyAsPrinted(data.find(isError), { printer: "none", printedText: text });
  return { content: message, fields: merged(fields, own?.fields), thrown: error };
}

/** A line that is the event as JSON, with its `data` and `context`. */
function readEvent({ event, layout }: AppenderOutput, text: string): Parts | undefined {
  const values: Fields = attempt(() => JSON.parse(text)) ?? {};
  const { data, context, ...others } = values;
  if (!Array.isArray(data)) return undefined;
  // JSON prints an Error as {}. If that is all the layout does, it can be asked whether it would mask the message.
  const asked = (message: string): string =>
    layout !== undefined && text === attempt(() => JSON.stringify(event))
      ? layout(Object.assign(Object.create(Object.getPrototypeOf(event)), event, { data: [message] }))
      : text;
  const restored = (value: unknown, printed: unknown): unknown => {
    if (!isError(value) || !isPlainObject(printed)) return printed;
    const copy = copyAsPrinted(value, { printer: "none", printedText: asked(value.message) }) as Error;
    const { name, message, stack, cause } = copy;
    return rebuildError(Object.assign({ name, message, stack, cause }, copy, printed));
  };
  const args = data.map((printed, index) => {
    const value = event.data[index];
    if (!isPlainObject(value) || !isPlainObject(printed)) return restored(value, printed);
    const key = isError(value.err) ? "err" : "error";
    return key in printed ? { ...printed, [key]: restored(value[key], printed[key]) } : printed;
  });
  const { content, fields, thrown } = consoleArguments(args, { fields: true, whole: true });
  const added = Object.fromEntries(Object.entries(others).filter(([key]) => !(key in event)));
  return { content, fields: merged(added, isPlainObject(context) ? context : undefined, fields), thrown };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Functions are for the pattern layout to call, and `connectLogger` puts the whole HTTP response in. */
function contextOf({ context }: LoggingEvent): Fields | undefined {
  let fields: Record<string, unknown> | undefined;
  for (const key in context) {
    const value = context[key] as { pipe?: unknown } | undefined;
    if (typeof value !== "function" && typeof value?.pipe !== "function") fields = { ...fields, [key]: value };
  }
  return fields;
}

/** Undefined if there are no fields. */
function merged(...all: (Fields | undefined)[]): Fields | undefined {
  let fields: Fields | undefined;
  for (const more of all) fields = fields && more ? { ...fields, ...more } : (fields ?? more);
  return fields && Object.keys(fields).length > 0 ? fields : undefined;
}

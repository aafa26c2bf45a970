import type { Fields } from "@logweave/core";
import { type ConsoleCall, consoleArguments } from "@logweave/core/bridge";
import { isError, isPlainObject, PrintedLine, snapshot, withoutColour } from "@logweave/core/internal";
import type { LoggingEvent } from "../library/shapes.ts";
import { hasOwnForm, INSPECTED } from "./sight.ts";

/** How the basic and coloured layouts begin, up to the category. */
const STOCK_PREFIX = /^\[[\d:.T-]+\] \[\w+\] /;

/** The parts of an event, less what a layout left out of its line or masked in it. */
export function partsOf(event: LoggingEvent, line: string | undefined): ConsoleCall {
  const call = printedParts(event, line);
  if (call.thrown !== undefined || call.fields === undefined) return call;
  const key = isError(call.fields.err) ? "err" : "error";
  const { [key]: thrown, ...others } = call.fields;
  if (!isError(thrown)) return call;
  return { content: call.content, fields: Object.keys(others).length > 0 ? others : undefined, thrown };
}

function printedParts(event: LoggingEvent, line: string | undefined): ConsoleCall {
  const call = argumentsOf(event);
  const context = contextOf(event);
  if (line !== undefined) {
    const plain = withoutColour(line).trimEnd();
    const start = `${STOCK_PREFIX.exec(plain)?.[0] ?? "\0"}${event.categoryName} -`;
    const stock = plain.startsWith(start);
    const text = stock ? plain.slice(start.length + 1) : plain;
    const expected = textOf(event);
    // Those two layouts print no context, but not so as to hide it.
    if (!stock || text !== withoutColour(expected).trimEnd())
      return shown(new PrintedLine(text), expected, event, call, context);
  }
  return context === undefined ? call : { ...call, fields: { ...context, ...call.fields } };
}

function argumentsOf({ data }: LoggingEvent): ConsoleCall {
  const call = consoleArguments(data, !data.some((value) => isPlainObject(value) && hasOwnForm(value)));
  if (call.fields === undefined && call.thrown === undefined) return call;
  const thrown = snapshot(call.thrown, INSPECTED) as Error | undefined;
  const content = thrown !== undefined && call.content === call.thrown?.message ? thrown.message : call.content;
  return { content, fields: snapshot(call.fields, INSPECTED) as Fields | undefined, thrown };
}

/** The arguments as every stock layout prints them. */
function textOf({ data }: LoggingEvent): string {
  if (data.length === 1 && typeof data[0] === "string") return data[0];
  return process.getBuiltinModule("node:util").format(...data);
}

/** Functions are for the pattern layout to call, and `connectLogger` puts the whole HTTP response in. */
function contextOf({ context }: LoggingEvent): Fields | undefined {
  let fields: Record<string, unknown> | undefined;
  for (const key in context) {
    const value = context[key] as { pipe?: unknown } | undefined;
    if (typeof value === "function" || typeof value?.pipe === "function") continue;
    fields = { ...fields, [key]: snapshot(value, INSPECTED) };
  }
  return fields;
}

/**
 * The parts that a line made by another layout shows. If the message is not there as it was, the line takes its place.
 * If the line says more than the parts do, it is added as a field.
 */
function shown(
  line: PrintedLine,
  whole: string,
  event: LoggingEvent,
  call: ConsoleCall,
  context?: Fields,
): ConsoleCall {
  const { content, fields, thrown } = line.take(whole) ? call : shownArguments(line, call);
  const all: Record<string, unknown> = { ...(context && line.takeFields(context)), ...fields };
  if (content !== line.text && line.saysMore(event.level.levelStr, event.categoryName)) all.line = line.text;
  return { content, fields: Object.keys(all).length > 0 ? all : undefined, thrown };
}

function shownArguments(line: PrintedLine, { content, fields, thrown }: ConsoleCall): ConsoleCall {
  // An error that was logged alone has lent the content its message.
  const alone = thrown !== undefined && content === thrown.message;
  const contentShown = !alone && line.take(content);
  const error = thrown && line.takeError(thrown, contentShown && content.includes(thrown.message));
  const shown = alone ? error !== undefined : contentShown;
  return { content: shown ? content : line.text, fields: fields && line.takeFields(fields), thrown: error };
}

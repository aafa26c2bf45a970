import type { Fields } from "@logweave/core";
import {
  type ConsoleCall,
  consoleArguments,
  type Inlet,
  PrintedLine,
  rebuildError,
  reportDropped,
  withoutColour,
} from "@logweave/core/bridge";
import { levelOf } from "../library/levels.ts";
import type { LoggingEvent } from "../library/shapes.ts";
import type { Served, Settings } from "./settings.ts";

/** How the basic and coloured layouts begin. */
const STOCK_PREFIX = /^(?:\p{Cc}\[\d+m)?\[[\d:.T-]+\] \[\w+\] /u;
const COLOUR_END = "\x1b[39m";

/** The default category has no name of its own, and goes to the source's logger. */
export const nameOf = (category: string): string | undefined => (category === "default" ? undefined : category);

/** Makes the record of an event. `line` is what a layout made of it, if one did. */
export function emit(inlet: Inlet<Settings>, event: LoggingEvent, line: string | undefined, origin: Served): void {
  try {
    const { content, fields, thrown } =
      line === undefined || isStockLine(event, line) ? whole(event) : shown(event, line);
    inlet.emit(levelOf(inlet.options.levels, event.level), content, {
      name: nameOf(event.categoryName),
      millis: event.startTime?.getTime(),
      fields: event.pid === undefined || event.pid === process.pid ? fields : { pid: event.pid, ...fields },
      thrown,
      sourceClass: event.className || undefined,
      sourceMethod: event.functionName || undefined,
      sourceFile: event.fileName,
      sourceLine: event.lineNumber,
      origin,
    });
  } catch (error) {
    reportDropped("the log4js bridge", error);
  }
}

/** The arguments as every stock layout prints them. */
function textOf({ data }: LoggingEvent): string {
  if (data.length === 1 && typeof data[0] === "string") return data[0];
  return process.getBuiltinModule("node:util").format(...data);
}

/** Whether the basic or coloured layout made the line from this very event. Those hide nothing on purpose. */
function isStockLine(event: LoggingEvent, line: string): boolean {
  const prefix = STOCK_PREFIX.exec(line)?.[0];
  if (prefix === undefined) return false;
  const expected = `${event.categoryName} - ${prefix[0] === "[" ? "" : COLOUR_END}${textOf(event)}`;
  const end = prefix.length + expected.length;
  return line.startsWith(expected, prefix.length) && line.slice(end).trim() === "";
}

function whole(event: LoggingEvent): ConsoleCall {
  const call = consoleArguments(event.data, true);
  const context = contextOf(event);
  return context === undefined ? call : { ...call, fields: { ...context, ...call.fields } };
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

/** The parts that a line made by another layout shows. The line itself is added if it says more than they do. */
function shown(event: LoggingEvent, text: string): ConsoleCall {
  const line = new PrintedLine(text);
  let { content, fields, thrown } = consoleArguments(event.data, true);
  if (!line.take(textOf(event))) {
    const error = thrown;
    const stackShown = error?.stack !== undefined && line.take(error.stack);
    const contentShown = line.take(content) || (stackShown && content === error.message);
    const messageShown =
      stackShown || (error && ((contentShown && content.includes(error.message)) || line.take(error.message)));
    fields = fields && line.takeFields(fields);
    thrown =
      error && messageShown
        ? rebuildError({
            ...line.takeFields({ ...error }),
            name: error.name,
            message: error.message,
            stack: error.stack,
          })
        : undefined;
    if (!contentShown) content = line.text;
  }
  const context = contextOf(event);
  const more = { ...(context && line.takeFields(context)), ...fields };
  if (content !== line.text && line.saysMore(event.level.levelStr, event.categoryName)) more.line = line.text;
  return { content: withoutColour(content), fields: Object.keys(more).length > 0 ? more : undefined, thrown };
}

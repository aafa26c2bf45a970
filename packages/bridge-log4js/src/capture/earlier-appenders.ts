// Of appenders that were made before binding, the bridge sees only what they print and what log4js's file streams get.

import { type Hooks, interceptOutput, type PrintedOutput, patch, warn, watchCopies } from "@logweave/core/bridge";
import { hasAddedLayouts, hasFilters } from "../library/copies.ts";
import type { Appender, Copy, LoggingEvent } from "../library/types.ts";
import type { OnOutput } from "./record.ts";

/** With DEBUG set, appenders print lines like these, which quote even the events that they filter out. */
const OWN_DEBUG = /^(?:\S+Z | {2}\p{Cc}\[[\d;]+m)?(?:log4js|streamroller):\w+ /u;

/** Set while appenders run: whether files get the event, and the lines that they were given. */
let files: { readonly write: boolean; readonly lines: string[] } | undefined;

const nothing = (): void => {};

export const printedBy = (action: () => void): PrintedOutput | undefined => interceptOutput(action, OWN_DEBUG);

/** These consoles cannot be reached without the files, so a record that comes back is printed from here. */
export function reprint(event: LoggingEvent, printed: PrintedOutput): (back: LoggingEvent) => void {
  return (back) => {
    const text = back === event ? printed.text : `${process.getBuiltinModule("node:util").format(...back.data)}\n`;
    process[printed.stream].write(text);
  };
}

/** Runs the appenders, and tells how the event came out. Unless `write` is set, only consoles are to get it. */
export function dispatchToEarlierAppenders(
  copy: Copy,
  appenders: Appender[],
  event: LoggingEvent,
  write: boolean,
  arrived: OnOutput,
): void {
  // With no filter and no layout that could mask, there is nothing to learn from them.
  if (!write && !hasFilters(copy) && !hasAddedLayouts(copy)) {
    arrived({ event }, nothing);
    return;
  }
  const outer = files;
  const lines: string[] = [];
  let printed: PrintedOutput | undefined;
  let stopped = false;
  files = { write, lines };
  try {
    for (const appender of appenders) {
      // One that has something to shut down is a file or a connection, and only a file can be kept from writing.
      if (!write && appender.shutdown !== undefined && !("reopen" in appender)) continue;
      const before = lines.length;
      let reached = appender.shutdown !== undefined;
      const output = printedBy(() => {
        if (write) appender(event);
        else if (stopsBeforeWriting(appender, event)) reached = true;
      });
      printed ??= output;
      stopped ||= output === undefined && lines.length === before && !reached;
    }
  } finally {
    files = outer;
    if (printed !== undefined) arrived({ event, line: printed.text }, reprint(event, printed));
    else if (!stopped || !hasFilters(copy)) {
      arrived({ event, line: lines[0], mayBeMasked: lines.length === 0 && hasAddedLayouts(copy) }, nothing);
    } else if (lines.length > 0) {
      warn(
        "a log4js event that a filter keeps from the console makes no record unless bind() comes before configure()",
      );
    }
  }
}

/**
 * Runs an appender, and tells whether it had to be stopped. log4js's synchronous file and its connections pass no hook
 * on their way to writing, but they first read the event's data.
 */
function stopsBeforeWriting(appender: Appender, event: LoggingEvent): boolean {
  const stop = new Error();
  const get = (): unknown[] => {
    Error.captureStackTrace(stop);
    if (/appenders.(fileSync|tcp|multiprocess)\.js/.test(String(stop.stack))) throw stop;
    return event.data;
  };
  const copy = Object.assign(Object.create(Object.getPrototypeOf(event)), event);
  try {
    appender(Object.defineProperty(copy, "data", { get, set() {} }));
    return false;
  } catch (error) {
    if (error !== stop) throw error;
    return true;
  }
}

/** Watches the stream class behind the file, dateFile and multiFile appenders. */
export function watchFileStreams(hooks: Hooks<unknown>): void {
  const found = (exports: unknown): void => {
    const prototype = (exports as { prototype?: { write(...values: unknown[]): boolean } })?.prototype;
    if (typeof prototype?.write !== "function") return;
    const noting = (write: typeof prototype.write) =>
      function (this: unknown, text: unknown, ...rest: unknown[]): boolean {
        files?.lines.push(String(text));
        return files?.write === false || write.call(this, text, ...rest);
      };
    hooks.onUnbind(patch(prototype, "write", noting));
  };
  hooks.onUnbind(watchCopies("lib/RollingFileWriteStream.js", found));
}

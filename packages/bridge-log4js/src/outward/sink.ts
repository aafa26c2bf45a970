import type { LevelLike, Sink } from "@logweave/core";
import { type Outgoing, outwardSink } from "@logweave/core/bridge";
import { isError, reasonOf, requireOptions, snapshot, suppressAsyncCapture } from "@logweave/core/internal";
import type { Served } from "../capture/settings.ts";
import { INSPECTED } from "../content/sight.ts";
import { isCustom } from "../library/appenders.ts";
import { copyOf } from "../library/copies.ts";
import { log4jsLevels, nameOf } from "../library/levels.ts";
import { isLog4js, type Log4js } from "../library/shapes.ts";

/** Options of {@link log4jsSink}. */
export interface Log4jsSinkOptions {
  /** The log4js module to write to. By default it is the one that the application's main script would load. */
  readonly log4js?: object;
  /** Level names of log4js's, each with the level that it stands for, such as `{ AUDIT: "WARNING" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
}

/** Writes each record to the log4js category of its logger's name, through that category's level and appenders. */
export function log4jsSink(options: Log4jsSinkOptions = {}): Sink {
  if (isLog4js(options)) throw new TypeError("log4jsSink takes options: pass the module as { log4js }");
  requireOptions(options, "log4jsSink", ["log4js", "levels"]);
  const levels = log4jsLevels("log4jsSink", options.levels);
  const log4js = options.log4js ?? applicationCopy();
  if (!isLog4js(log4js)) throw new TypeError("log4jsSink: the log4js option must be the log4js module");
  const write = (outgoing: Outgoing<Served>): void => {
    const { record, origin, level } = outgoing;
    const logger = log4js.getLogger(origin?.detail.event.categoryName ?? (record.loggerName || undefined));
    const name = nameOf(levels, log4js.levels.levels, level);
    if (origin === undefined || origin.detail.logger !== Object.getPrototypeOf(logger) || !origin.detail.written) {
      logger.log(name, ...dataOf(outgoing));
      return;
    }
    // It came from this copy, whose files have it. Only the consoles, which the binder replaced, are still owed it.
    const { event, print } = origin.detail;
    const changed = () =>
      Object.assign(Object.create(Object.getPrototypeOf(event)), event, { data: dataOf(outgoing), context: {} });
    print(origin.record === record ? event : changed());
  };
  const copy = copyOf(log4js);
  return outwardSink<Served>("log4js", (outgoing) => {
    // An appender of the application's may print later, which must not become a record again.
    if (copy === undefined || [...copy.appenders.values()].some(isCustom))
      suppressAsyncCapture("log4js", () => write(outgoing));
    else write(outgoing);
  });
}

/** Fields go after the text, since every layout prints arguments and few print the context. */
function dataOf({ text, fields, thrown }: Outgoing): unknown[] {
  // Copies, which a layout can print and mask safely. An error would lose its class.
  const copies = [snapshot(fields, INSPECTED), isError(thrown) ? thrown : snapshot(thrown, INSPECTED)];
  const details = copies.filter((detail) => detail !== undefined);
  // Only with further arguments is the first one a pattern.
  return details.length === 0 ? [text] : [text.replaceAll("%", "%%"), ...details];
}

function applicationCopy(): Log4js {
  const { createRequire } = process.getBuiltinModule("node:module");
  const { resolve } = process.getBuiltinModule("node:path");
  const { realpathSync } = process.getBuiltinModule("node:fs");
  let failure: unknown;
  // The script may be a link in a bin folder; with no script, as under --eval, the folder stands in.
  for (const base of [() => realpathSync(process.argv[1] ?? ""), () => resolve("index.js"), () => import.meta.url]) {
    try {
      return createRequire(base())("log4js");
    } catch (error) {
      failure = error;
    }
  }
  const reason = reasonOf(failure).split("\n")[0];
  throw new Error(`log4jsSink cannot load log4js (${reason}): install it, or pass the module as { log4js }`);
}

import type { LevelLike, Sink } from "@logweave/core";
import {
  checkOptions,
  copyAsPrinted,
  isError,
  loadPeer,
  type Outgoing,
  outwardSink,
  suppressAsyncCapture,
} from "@logweave/core/bridge";
import type { AlreadyWritten } from "../capture/record.ts";
import { wrapperOf } from "../capture/wrappers.ts";
import { copyOf } from "../library/copies.ts";
import { log4jsLevels, nameOf } from "../library/levels.ts";
import { isLog4js } from "../library/types.ts";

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
  checkOptions("log4jsSink", options, ["log4js", "levels"]);
  const levels = log4jsLevels("log4jsSink", options.levels);
  const log4js = options.log4js ?? loadPeer("log4jsSink", "log4js", import.meta.url);
  if (!isLog4js(log4js)) throw new TypeError("log4jsSink: the log4js option must be the log4js module");
  const write = (outgoing: Outgoing<AlreadyWritten>): void => {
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
  return outwardSink<AlreadyWritten>("log4js", (outgoing) => {
    // An appender of the application's may print later, which must not become a record again.
    if (copy === undefined || [...copy.appenders.values()].some((one) => !wrapperOf(one)?.isStock))
      suppressAsyncCapture("log4js", () => write(outgoing));
    else write(outgoing);
  });
}

/** Fields go after the text, since every layout prints arguments and few print the context. */
function dataOf({ text, fields, thrown }: Outgoing): unknown[] {
  const copy = (value: unknown): unknown => copyAsPrinted(value, { printer: "inspect", whole: true });
  // Copies, which a layout can print and mask safely. An error would lose its class.
  const copies = [copy(fields), isError(thrown) ? thrown : copy(thrown)];
  const details = copies.filter((detail) => detail !== undefined);
  // Only with further arguments is the first one a pattern.
  return details.length === 0 ? [text] : [text.replaceAll("%", "%%"), ...details];
}

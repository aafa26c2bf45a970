// The usual set-up is one file or stream of JSON, with no filter, tap or rule before it. None of the application's code
// would see a record there, so the usual calls skip making, freezing and routing one, and go straight to the renderer.
// The line is the same either way.
import { deliver, type Sink } from "../delivery/sink.ts";
import { inContext } from "../record/context.ts";
import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject, mergeFields } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import type { FastPath, PlainCall } from "../record/plain-call.ts";
import { type CallWriter, callWriterOf } from "../sinks/call-writer.ts";
import type { ChildSettings } from "./child.ts";
import type { LoggerNode } from "./logger-node.ts";
import { LoggingMethods } from "./logging-methods.ts";

/** An override of `log`, or a spy on it, must be given records. */
const OWN_LOG = LoggingMethods.prototype.log;

/** The fast path of a logger whose inherited settings have just been worked out, if they allow one. */
export function fastPathFor(node: LoggerNode): FastPath | undefined {
  const { sinks, settings, bundle, tree } = node;
  if (sinks.length !== 1 || settings.filter !== null || bundle !== undefined || tree.taps.length > 0) return undefined;
  const writer = callWriterOf(sinks[0] as Sink);
  return writer && new LoggerFastPath(node, writer);
}

class LoggerFastPath implements FastPath {
  readonly #node: LoggerNode;
  readonly #writer: CallWriter;

  constructor(node: LoggerNode, writer: CallWriter) {
    this.#node = node;
    this.#writer = writer;
  }

  take(child: ChildSettings | undefined, level: Level, first: unknown, details: unknown[]): boolean {
    const { tree, logger, name } = this.#node;
    const isWatched =
      (tree.transform ?? tree.throttle ?? tree.beforeNextRecord) !== undefined || logger.log !== OWN_LOG;
    if (isWatched || details.length > 1 || !this.#writer.usable) return false;
    // The message comes first, or as in pino after its fields or error.
    const message = typeof first === "string" ? first : details[0];
    if (typeof message !== "string") return false;
    let fields: Fields | undefined;
    let thrown: Error | undefined;
    if (details.length === 1) {
      const detail = typeof first === "string" ? details[0] : first;
      if (message.includes("%")) return false;
      if (isPlainObject(detail)) fields = detail;
      else if (isError(detail)) thrown = detail;
      else return false;
      if (fields !== undefined && child?.serializers !== undefined) return false;
    }
    let bound = child;
    const context = inContext(undefined);
    if (context !== undefined) {
      const below = child === undefined ? context : mergeFields(context, child.fields);
      fields = fields === undefined ? below : mergeFields(below, fields);
      bound = undefined;
    }
    const call: PlainCall = {
      level,
      millis: Date.now(),
      loggerName: name ?? undefined,
      message,
      bound,
      fields,
      thrown,
    };
    // `deliver` does not look into what it delivers. It guards against getters that log without end.
    deliver(this.#writer as unknown as Sink, call as unknown as LogRecord);
    return true;
  }
}

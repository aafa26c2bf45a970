import type { LevelLike, Sink } from "@logweave/core";
import { type Outgoing, outwardSink, patch } from "@logweave/core/bridge";
import { isError, read, requireOptions, snapshot } from "@logweave/core/internal";
import type { Served } from "../capture/settings.ts";
import { PLAIN } from "../content/sight.ts";
import { nameOf, winstonLevels } from "../library/levels.ts";
import { relay, relayUncaptured } from "../library/relay.ts";
import { type Info, isLogger, rootOf, type Transport, type WinstonLogger } from "../library/shapes.ts";
import { drained } from "./drained.ts";

/** Options of {@link winstonSink}. */
export interface WinstonSinkOptions {
  /** Level names of winston's, each with the level that it stands for, such as `{ audit: "WARNING" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
}

/** Properties that mean something to winston. A field of such a name gets a leading `_`. */
const RESERVED = new Set(["level", "message", "exception", "splat", "toJSON", "__proto__"]);

/** Writes records to a winston logger or its child, through its level, formats and transports. */
export function winstonSink(logger: object, options: WinstonSinkOptions = {}): Sink {
  if (!isLogger(logger)) throw new TypeError("winstonSink needs a winston logger, such as winston.createLogger()");
  requireOptions(options, "winstonSink", ["levels"]);
  const levels = winstonLevels("winstonSink", options.levels);
  const root = rootOf(logger);
  const names = Object.keys(root.levels);
  if (names.every((name) => levels.get(name) === undefined)) {
    throw new TypeError(`winstonSink needs the levels option, to know what ${names.join(", ")} stand for`);
  }
  const write = (outgoing: Outgoing<Served>): void => {
    const { record, origin, level } = outgoing;
    const skips = (transport: Transport): boolean => origin?.detail.transports.includes(transport) === true;
    const own = origin?.detail.logger === root ? origin.detail : undefined;
    // A transport that has yet to get the captured call is skipped here, and so may print that one.
    if (own?.route !== undefined) own.route.withheld = undefined;
    if (own !== undefined && origin?.record === record) {
      // It has come back unchanged, and goes on from where it was: a format run twice would label or nest it twice.
      (own.formatted ? relay : relayUncaptured)(root, own.info, { skips, shaped: own.shaped });
      return;
    }
    const info = infoOf(outgoing, nameOf(levels, root.levels, level));
    relayUncaptured(root, completed(logger, root, info), { skips });
  };
  return outwardSink("winston", write, () => drained(root));
}

function infoOf({ record, text, fields = {}, thrown }: Outgoing, level: string): Info {
  const info: Info = { level, message: text };
  if (record.loggerName && record.loggerName !== "winston") info.logger = record.loggerName;
  // Copies, as formats change what they are given.
  for (const key of Object.keys(fields)) {
    const value = snapshot(read(fields, key), PLAIN);
    info[RESERVED.has(key) || Object.hasOwn(info, key) ? `_${key}` : key] = isError(value) ? plainError(value) : value;
  }
  if (thrown !== undefined) {
    const copy = snapshot(thrown, PLAIN);
    if ("error" in info) info._error = info.error;
    info.error = isError(copy) ? plainError(copy) : copy;
    // Where winston's errors() format puts it, and so where templates look for it.
    if (isError(copy)) info.stack ??= copy.stack;
  }
  return info;
}

/** json() would print an Error as {}. */
function plainError(error: Error): object {
  const { name, message, stack, cause, errors } = error as AggregateError;
  const plain = (value: unknown): unknown => (isError(value) ? plainError(value) : value);
  return {
    ...{ name, message, stack },
    ...error,
    ...(cause !== undefined && { cause: plain(cause) }),
    ...(Array.isArray(errors) && { errors: errors.map(plain) }),
  };
}

/** The call with the logger's `defaultMeta`, and a child's fields, which only the child's own `write` knows. */
function completed(logger: WinstonLogger, root: WinstonLogger, given: Info): Info {
  let info: Info = { ...logger.defaultMeta, ...given };
  if (logger === root) return info;
  const undo = patch(root, "write", () => (merged: Info) => {
    info = merged;
  });
  try {
    logger.write(info);
  } finally {
    undo();
  }
  return info;
}

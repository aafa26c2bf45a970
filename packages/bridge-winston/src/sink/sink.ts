import type { LevelLike, Sink } from "@logweave/core";
import { checkOptions, copyAsPrinted, isError, type Outgoing, outwardSink, patch } from "@logweave/core/bridge";
import { type ApplicationCall, sinkTargets } from "../capture/application-call.ts";
import { TrackedCall, track } from "../capture/tracked-call.ts";
import { nameOf, winstonLevels } from "../library/levels.ts";
import { type Info, isLogger, rootOf, type WinstonLogger } from "../library/types.ts";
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
  checkOptions("winstonSink", options, ["levels"]);
  const levels = winstonLevels("winstonSink", options.levels);
  const root = rootOf(logger);
  const names = Object.keys(root.levels);
  if (names.every((name) => levels.get(name) === undefined)) {
    throw new TypeError(`winstonSink needs the levels option, to know what ${names.join(", ")} stand for`);
  }
  sinkTargets.add(root);
  const write = (outgoing: Outgoing<ApplicationCall>): void => {
    const { record, origin, level } = outgoing;
    const captured = origin?.detail;
    const alreadyWritten = captured?.logger.transports.filter((transport) => captured.isWrittenBy(transport));
    // A call that has come back unchanged keeps what its formats made: run twice, they would label or nest it twice.
    const unchanged = captured?.logger === root && origin?.record === record ? captured : undefined;
    const info = unchanged?.info ?? completed(logger, root, infoOf(outgoing, nameOf(levels, root.levels, level)));
    if (root.silent) return;
    track(new TrackedCall(root, info, alreadyWritten, unchanged?.results));
    root.write(info);
  };
  return outwardSink("winston", write, () => drained(root));
}

function infoOf({ record, text, fields = {}, thrown }: Outgoing, level: string): Info {
  const info: Info = { level, message: text };
  if (record.loggerName && record.loggerName !== "winston") info.logger = record.loggerName;
  // Copies, as formats change what they are given.
  for (const [key, value] of Object.entries(copyOf(fields) as object)) {
    info[RESERVED.has(key) || Object.hasOwn(info, key) ? `_${key}` : key] = isError(value) ? plainError(value) : value;
  }
  if (thrown !== undefined) {
    const copy = copyOf(thrown);
    if ("error" in info) info._error = info.error;
    info.error = isError(copy) ? plainError(copy) : copy;
    // Where winston's errors() format puts it, and so where templates look for it.
    if (isError(copy)) info.stack ??= copy.stack;
  }
  return info;
}

const copyOf = (value: unknown): unknown => copyAsPrinted(value, { printer: "json", whole: true });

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

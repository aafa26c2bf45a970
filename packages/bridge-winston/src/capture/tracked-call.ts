// A call goes down winston's own streams as the very object that it would be without the bridge, and may wait there
// behind a slow transport. This file recognises it again when the logger, and then each transport, gets to it.

import { resumeAsyncCapture, suppressAsyncCapture, uncaptured } from "@logweave/core/bridge";
import { hasFormat, isConsole, isCustomConsole, isFile } from "../library/transports.ts";
import type { Callback, Format, Formatted, Info, Transport, WinstonLogger } from "../library/types.ts";
import { isLogger, LEVEL, ownerOf } from "../library/types.ts";

/** What the format of a logger or transport has returned or thrown. */
type FormatResults = Map<object, { readonly info: Formatted } | { readonly error: unknown }>;

/** One call of a logger. This class is for the calls that a sink makes, whose output no bridge may capture. */
export class TrackedCall {
  readonly logger: WinstonLogger;
  readonly info: Info;
  /** Formats may count or keep time, so none runs twice for one call. */
  readonly results: FormatResults;
  readonly #skipped: readonly Transport[];

  constructor(logger: WinstonLogger, info: Info, skipped: readonly Transport[] = [], results?: FormatResults) {
    this.logger = logger;
    this.info = info;
    this.results = results ?? new Map();
    this.#skipped = skipped;
  }

  /** The call as the logger's or a transport's format leaves it. Runs the format unless it has run already. */
  format(owner: { readonly format?: Format }, info: Info): Formatted {
    let result = this.results.get(owner);
    if (result === undefined) {
      try {
        if (owner === this.logger && !info[LEVEL]) info[LEVEL] = info.level as string;
        result = { info: this.runFormat(owner.format as Format, info) };
      } catch (error) {
        result = { error };
      }
      this.results.set(owner, result);
    }
    if ("error" in result) throw result.error;
    return result.info;
  }

  runFormat(format: Format, info: Info): Formatted {
    return format.transform(info, format.options);
  }

  /** Whether the transport must not get the call. */
  skips(transport: Transport): boolean {
    return this.#skipped.includes(transport);
  }

  /** Runs the logger's "data" listeners, among which are the writes to its transports. */
  runListeners(run: () => boolean): boolean {
    return uncaptured(run);
  }

  /** Runs a transport's write of the call, or of a batch that starts with it. */
  runTransport(transport: Transport, _info: Info, run: () => void, _done: Callback): void {
    const printsLater = !isFile(transport) && (!isConsole(transport) || isCustomConsole(transport));
    uncaptured(printsLater ? () => suppressAsyncCapture("winston", run) : run);
  }
}

/** The calls that wait in one stream. An application may log one object many times, so each has a queue. */
class Waiting {
  readonly #calls = new Map<unknown, TrackedCall[]>();

  has(info: unknown): boolean {
    return this.#calls.has(info);
  }

  add(info: unknown, call: TrackedCall): void {
    if (this.#calls.get(info)?.push(call) === undefined) this.#calls.set(info, [call]);
  }

  take(info: unknown): TrackedCall | undefined {
    const calls = this.#calls.get(info);
    if (calls?.length === 1) this.#calls.delete(info);
    return calls?.shift();
  }
}

/** On a logger or transport. It is a registered symbol, so that copies of this package patch each stream only once. */
const WAITING = Symbol.for("logweave.winston.waiting");

/** Follows the call, which the caller then writes to its logger. */
export function track(call: TrackedCall): void {
  waitingIn(call.logger, patchLogger).add(call.info, call);
}

export const isTracked = (logger: WinstonLogger, info: Info): boolean => waitingIn(logger, patchLogger).has(info);

function waitingIn<Stream extends object>(stream: Stream, patch: (stream: Stream, waiting: Waiting) => void): Waiting {
  let waiting = (stream as { [WAITING]?: Waiting })[WAITING];
  if (waiting === undefined) {
    waiting = new Waiting();
    define(stream, WAITING, waiting);
    patch(stream, waiting);
  }
  return waiting;
}

/**
 * These patches are on single objects, and act only on tracked calls. They are never undone: calls may still be
 * waiting at unbinding, and a list of undos would keep short-lived loggers alive.
 */
function define(stream: object, key: PropertyKey, value: unknown): void {
  const enumerable = Object.prototype.propertyIsEnumerable.call(stream, key);
  Object.defineProperty(stream, key, { value, enumerable, writable: true, configurable: true });
}

function patchLogger(logger: WinstonLogger, written: Waiting): void {
  const { _transform: transform, emit } = logger;
  const formatted = new Waiting();
  define(logger, "_transform", (info: Info, encoding: unknown, callback: Callback) => {
    const call = written.take(info);
    if (call === undefined) return transform.call(logger, info, encoding, callback);
    const format = (): Formatted => {
      const result = call.format(logger, info);
      if (result) formatted.add(result, call);
      return result;
    };
    // With no transports winston prints the call inside a complaint, which would be a second record of it.
    const alone = logger.transports.length === 0 && !logger.silent && (info.level as string) in logger.levels;
    const view = alone ? quietView(logger) : logger;
    withFormat(logger, format, () => transform.call(view, info, encoding, callback));
  });
  define(logger, "emit", function (this: unknown, event: string, ...values: unknown[]) {
    const call = event === "data" ? formatted.take(values[0]) : undefined;
    if (call === undefined) return emit.call(this, event, ...values);
    for (const transport of logger.transports) {
      // Another logger tracks what is written to it by itself.
      if (!isLogger(transport)) waitingIn(transport, patchTransport).add(values[0], call);
    }
    return call.runListeners(() => emit.call(this, event, ...values));
  });
}

const quietView = (logger: WinstonLogger): WinstonLogger =>
  Object.create(logger, { _readableState: { value: { pipes: true } }, push: { value: logger.push.bind(logger) } });

function patchTransport(transport: Transport, waiting: Waiting): void {
  const { _write: write, _writev: writev } = transport;
  if (typeof write !== "function") return;
  const isStockBatch = Object.hasOwn(ownerOf(transport, "_writev"), "_accept");
  const writeOne = (info: Info, callback: Callback, run: (callback: Callback) => void): void => {
    const call = waiting.take(info);
    if (call === undefined) run(callback);
    else if (call.skips(transport)) callback();
    else {
      const format = (copy: Info): Formatted => call.format(transport, copy);
      const formatting = (done: Callback): void => withFormat(transport, format, () => run(done));
      runAs(call, transport, info, callback, hasFormat(transport) ? formatting : run);
    }
  };
  define(transport, "_write", (info: Info, encoding: unknown, callback: Callback) => {
    writeOne(info, callback, (done) => write.call(transport, info, encoding, done));
  });
  if (typeof writev !== "function") return;
  define(transport, "_writev", (batch: { chunk: Info }[], callback: Callback) => {
    if (!batch.some(({ chunk }) => waiting.has(chunk))) return writev.call(transport, batch, callback);
    if (transport.logv || !isStockBatch) {
      const calls = batch.map(({ chunk }) => waiting.take(chunk));
      const kept = batch.filter((_, index) => !calls[index]?.skips(transport));
      if (kept[0] === undefined) return callback();
      // If a sink has made one of the calls, what the transport prints must not come round again.
      const call = calls.find((one) => one?.constructor === TrackedCall) ?? (calls.find(Boolean) as TrackedCall);
      return runAs(call, transport, kept[0].chunk, callback, (done) => writev.call(transport, kept, done));
    }
    // winston's own batch is just such a loop, which does not wait for the transport either.
    try {
      for (const one of batch) writeOne(one.chunk, ignore, (done) => writev.call(transport, [one], done));
    } finally {
      callback(null);
    }
  });
}

const ignore = (): void => {};

/** From a transport's callback winston goes on to the application's listeners, whose output is not the transport's. */
function runAs(call: TrackedCall, transport: Transport, info: Info, callback: Callback, run: (done: Callback) => void) {
  let early: unknown[] | undefined = [];
  const done: Callback = (error) => (early ? early.push(error) : resumeAsyncCapture(() => callback(error)));
  try {
    call.runTransport(transport, info, () => run(done), done);
  } finally {
    const errors = early;
    early = undefined;
    for (const error of errors) callback(error);
  }
}

/** Has winston use `transform` in place of the owner's format, once. The application never sees the stand-in. */
function withFormat(owner: { format?: Format }, transform: (info: Info) => Formatted, action: () => void): void {
  const { format } = owner;
  const standIn: Format = {
    transform(info) {
      owner.format = format;
      return transform(info);
    },
  };
  Reflect.set(owner, "format", standIn);
  try {
    action();
  } finally {
    if (owner.format === standIn) owner.format = format;
  }
}

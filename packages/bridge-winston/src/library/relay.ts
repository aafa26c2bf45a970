import { patch, rebuildError } from "@logweave/core/bridge";
import {
  isError,
  resumeAsyncCapture,
  shared,
  suppressAsyncCapture,
  uncaptured,
  withheldOutput,
} from "@logweave/core/internal";
import { type Callback, type Info, LEVEL, type Transport, type WinstonLogger } from "./shapes.ts";
import { isFile, isStockTransport } from "./transports.ts";

/** How a formatted call is to be treated by a logger's transports, however late its streams get to it. */
export interface Route {
  skips(transport: Transport): boolean;
  /** If given, what a transport prints on stdout and stderr is held back, and told here. */
  withheld?: (transport: Transport, text: string) => void;
  /** A transport whose format has run already, and its result. Formats may count or keep time, so none runs twice. */
  readonly shaped?: { readonly transport: Transport; readonly info: Info };
}

type Write = WinstonLogger["write"];

interface Relays {
  readonly routes: WeakMap<object, Route>;
  /** The loggers and transports that know about routes. */
  readonly prepared: WeakSet<object>;
}

let state: Relays | undefined;

function relays(): Relays {
  state ??= shared<Relays>("winston.relays", () => ({ routes: new WeakMap(), prepared: new WeakSet() }));
  return state;
}

export const isRelayed = (info: Info): boolean => relays().routes.has(info);

/** Sends a formatted call down the logger's own stream, which keeps its order, back-pressure and `end()`. */
export function relay(logger: WinstonLogger, formatted: Info, route: Route, write: Write = logger.write): boolean {
  prepareLogger(logger);
  // A copy, as an application may log one object again while it still waits in the stream.
  const info = copyOf(formatted);
  relays().routes.set(info, route);
  return write.call(logger, info);
}

/** Formats a call and relays it, for a write that no bridge may capture even if it is deferred. */
export function relayUncaptured(logger: WinstonLogger, info: Info, route: Route, write: Write = logger.write): boolean {
  if (logger.silent) return true;
  info[LEVEL] ||= info.level as string;
  const formatted = logger.format.transform(info, logger.format.options);
  return formatted ? relay(logger, formatted, route, write) : true;
}

function copyOf(info: Info): Info {
  if (!isError(info)) {
    const prototype = Object.getPrototypeOf(info);
    return prototype === Object.prototype ? { ...info } : Object.setPrototypeOf({ ...info }, prototype);
  }
  const copy = rebuildError({ message: info.message, stack: info.stack, cause: info.cause });
  return Object.setPrototypeOf(Object.defineProperties(copy, ownProperties(info)), Object.getPrototypeOf(info));
}

/** All but the stack, whose accessor works only on the error that it was made for. */
function ownProperties(error: Error): PropertyDescriptorMap {
  const { stack, ...others } = Object.getOwnPropertyDescriptors(error);
  return stack?.enumerable ? { ...others, stack: { value: error.stack, enumerable: true, writable: true } } : others;
}

// The patches below are on single objects and act only on relayed calls. They are never undone: calls may still be
// waiting in the streams at unbinding, and a list of them would keep short-lived loggers alive.

function prepareLogger(logger: WinstonLogger): void {
  const { routes, prepared } = relays();
  if (prepared.has(logger)) return;
  prepared.add(logger);
  patch(logger, "_transform", (transform) => (info: Info, encoding: unknown, callback: () => void) => {
    if (!routes.has(info)) return transform.call(logger, info, encoding, callback);
    try {
      logger.push(info);
    } finally {
      // As winston does: it spares the stream a nextTick for each line.
      logger._writableState.sync = false;
      callback();
    }
  });
  // Whoever listens for "data" may print too.
  patch(
    logger,
    "emit",
    (emit) =>
      function (this: unknown, event: string, ...values: unknown[]) {
        const route = event === "data" ? routes.get(values[0] as object) : undefined;
        const send = () => emit.call(this, event, ...values);
        return route === undefined || route.withheld !== undefined ? send() : uncaptured(send);
      },
  );
  patch(logger, "pipe", (pipe) => (transport: Transport, ...rest: unknown[]) => {
    prepareTransport(transport);
    return pipe.call(logger, transport, ...rest);
  });
  logger.transports.forEach(prepareTransport);
}

function prepareTransport(transport: Transport): void {
  const { routes, prepared } = relays();
  if (prepared.has(transport)) return;
  prepared.add(transport);
  patch(transport, "write", (write) => (info: Info, ...rest: unknown[]) => {
    return routes.get(info)?.skips(transport) || write.call(transport, info, ...rest);
  });
  patch(transport, "_write", (write) => (info: Info, encoding: unknown, callback: Callback) => {
    follow(transport, info, (next) => write.call(transport, next, encoding, leaving(callback)));
  });
  if (typeof transport._writev !== "function") return;
  patch(transport, "_writev", (writev) => (writes: { chunk: Info }[], callback: () => void) => {
    if (!writes.some(({ chunk }) => routes.has(chunk))) return writev.call(transport, writes, callback);
    if (transport.logv || !transport._accept) {
      const batch = () => writev.call(transport, writes, leaving(callback));
      const captured = writes.every(({ chunk }) => routes.get(chunk)?.withheld !== undefined);
      return captured ? uncaptured(batch) : writeForSink(transport, batch);
    }
    // winston's own batch is just such a loop, which does not wait for the transport either.
    try {
      for (const one of writes) {
        follow(transport, one.chunk, (chunk) => writev.call(transport, [{ ...one, chunk }], () => {}));
      }
    } finally {
      callback();
    }
  });
}

/** Has the transport write one call as its route says. */
function follow(transport: Transport, info: Info, write: (info: Info) => void): void {
  const route = relays().routes.get(info);
  const { format } = transport;
  let action = () => write(info);
  if (route?.shaped?.transport === transport && format !== undefined) {
    const { info: shaped } = route.shaped;
    // The transport gets its format back before it can pass on to the next call.
    const ready = {
      transform() {
        transport.format = format;
        return shaped;
      },
    };
    action = () => {
      transport.format = ready;
      try {
        write(info);
      } finally {
        transport.format = format;
      }
    };
  }
  if (route === undefined) action();
  else if (route.withheld === undefined) writeForSink(transport, action);
  else if (isFile(transport)) uncaptured(action);
  else {
    const text = withheldOutput(action);
    if (text !== undefined) route.withheld?.(transport, text);
  }
}

/** What a transport prints of a sink's record, now or later, must not become a record again. */
function writeForSink(transport: Transport, action: () => void): void {
  uncaptured(isStockTransport(transport) ? action : () => suppressAsyncCapture("winston", action));
}

/** From a transport's callback winston goes on to the application's listeners, whose output is their own. */
const leaving =
  (callback: Callback): Callback =>
  (error) =>
    resumeAsyncCapture(() => callback(error));

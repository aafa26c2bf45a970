import type { EventEmitter } from "node:events";
import { host } from "../process/host.ts";

/** As much of AsyncLocalStorage as is needed here. */
interface Storage<Context> {
  getStore(): Context | undefined;
  run(context: Context, action: () => unknown): unknown;
}

/**
 * On a replaced method, the one before it. jest loads core again for each test file, into one `node:http`. Each load
 * takes the place of the last, since a chain of them would keep every file's memory.
 */
const REPLACED = Symbol.for("logweave.replaced");

type Listener = (this: EventEmitter, ...args: unknown[]) => unknown;
type AddListener = (this: EventEmitter, event: string | symbol, listener: Listener) => EventEmitter;

/**
 * Makes each listener of an HTTP request or response run in the context in which it was added. Node would run it in
 * the context of the connection, which is older than the request.
 */
export function bindHttpListeners<Context>(storage: Storage<Context>): void {
  try {
    const http = host()?.getBuiltinModule("node:http");
    if (http === undefined) return;
    for (const { prototype } of [http.IncomingMessage, http.OutgoingMessage]) bindListeners(prototype, storage);
  } catch {
    // The prototypes are frozen, or the runtime has none. Contexts work without this.
  }
}

function bindListeners<Context>(prototype: object, storage: Storage<Context>): void {
  const bind = (listener: Listener, context: Context, onceFor?: string | symbol): Listener => {
    let fired = false;
    const bound: Listener = function (...args) {
      if (onceFor !== undefined) {
        if (fired) return undefined;
        fired = true;
        this.removeListener(onceFor, bound);
      }
      return storage.run(context, () => listener.apply(this, args));
    };
    // `removeListener` and `listeners` look through a function that has this member.
    (bound as { listener?: Listener }).listener = listener;
    return bound;
  };
  const replace = (name: string, onceThrough?: "on" | "prependListener"): void => {
    const present = Object.getOwnPropertyDescriptor(prototype, name)?.value;
    const own = present !== undefined && REPLACED in present ? present[REPLACED] : present;
    const value: AddListener = function (event, listener) {
      // Looked up at each call, so that a later patch of EventEmitter still applies.
      const original: AddListener = own ?? Object.getPrototypeOf(prototype)[name];
      const context = storage.getStore();
      // A listener that is already wrapped, here or by `once`, could not be removed from under a second wrapper.
      if (context === undefined || typeof listener !== "function" || "listener" in listener) {
        return original.call(this, event, listener);
      }
      if (onceThrough !== undefined) return this[onceThrough](event, bind(listener, context, event));
      return original.call(this, event, bind(listener, context));
    };
    Object.defineProperty(prototype, name, {
      value: Object.assign(value, { [REPLACED]: own }),
      writable: true,
      configurable: true,
    });
  };
  for (const name of ["on", "addListener", "prependListener"]) replace(name);
  replace("once", "on");
  replace("prependOnceListener", "prependListener");
}

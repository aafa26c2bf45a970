import { host } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import { type Fields, mergeFields, NO_FIELDS, requireFields } from "./fields.ts";
import { bindHttpListeners } from "./http-listeners.ts";
import { mainEntry } from "./main-entry.ts";
import { traceFields } from "./trace.ts";

interface Storage {
  getStore(): Context | undefined;
  run<T>(context: Context, action: () => T): T;
}

const EXPIRY = Symbol.for("logweave.expiry");

/** A context's fields. Inside {@link openContext}, a hidden member says which fields remain once that is closed. */
type Context = Fields & { readonly [EXPIRY]?: Expiry };

interface Expiry {
  readonly state: { closed: boolean };
  readonly remaining: Fields | undefined;
}

/** A context that can be entered several times, and that ends when it is closed. */
export interface OpenContext {
  /** Runs the action inside the context, as `withContext` does. */
  run<T>(action: () => T): T;
  /** Takes the fields away from all work that is still running, such as a timer that was started inside. */
  close(): void;
}

/** `storage` stays unset until the first context: until then, async hooks cost the application nothing. */
let slot: { storage?: Storage } | undefined;

function contextSlot(): { storage?: Storage } {
  slot ??= shared("context", () => ({ storage: undefined }));
  return slot;
}

function startedStorage(): Storage {
  const state = contextSlot();
  if (state.storage === undefined) {
    const hooks = host()?.getBuiltinModule("node:async_hooks");
    state.storage = hooks ? new hooks.AsyncLocalStorage<Context>() : synchronousStorage();
    bindHttpListeners(state.storage);
    mainEntry().inContext ??= inContext;
  }
  return state.storage;
}

function synchronousStorage(): Storage {
  let current: Context | undefined;
  return {
    getStore: () => current,
    run(context, action) {
      const outer = current;
      current = context;
      try {
        return action();
      } finally {
        current = outer;
      }
    },
  };
}

function fieldsOf(context: Context | undefined): Fields | undefined {
  const expiry = context?.[EXPIRY];
  return expiry?.state.closed ? expiry.remaining : context;
}

function contextOf(outer: Context | undefined, fields: Fields, expiry: Expiry | undefined): Context {
  const context = mergeFields(fieldsOf(outer) ?? NO_FIELDS, fields);
  if (expiry !== undefined) Object.defineProperty(context, EXPIRY, { value: expiry });
  return Object.freeze(context);
}

/**
 * Runs `action`, and adds the fields to every record made by it or by async work that it starts, bridged ones too.
 * That includes the listeners that it adds to an HTTP request or response.
 * A browser cannot follow async work: there the context ends when `action` returns.
 */
export function withContext<T>(fields: Fields, action: () => T): T {
  requireFields(fields, "withContext");
  if (typeof action !== "function") throw new TypeError("withContext needs a function to run");
  const storage = startedStorage();
  const outer = storage.getStore();
  const inherited = outer?.[EXPIRY];
  const expiry = inherited && {
    state: inherited.state,
    remaining: Object.freeze(mergeFields(inherited.remaining ?? NO_FIELDS, fields)),
  };
  return storage.run(contextOf(outer, fields, expiry), action);
}

/** Like `withContext`, for something that has an end, such as a request. Its fields do not outlast `close()`. */
export function openContext(fields: Fields): OpenContext {
  const storage = startedStorage();
  const outer = storage.getStore();
  const state = { closed: false };
  const context = contextOf(outer, requireFields(fields, "openContext"), { state, remaining: fieldsOf(outer) });
  return {
    run: (action) => storage.run(context, action),
    close() {
      state.closed = true;
    },
  };
}

/** These fields on top of those of the enclosing contexts and of the active OpenTelemetry span. */
export function inContext(fields: Fields | undefined): Fields | undefined {
  const { storage } = contextSlot();
  return merged(merged(storage && fieldsOf(storage.getStore()), traceFields()), fields);
}

function merged(under: Fields | undefined, over: Fields | undefined): Fields | undefined {
  return under === undefined || over === undefined ? (under ?? over) : mergeFields(under, over);
}

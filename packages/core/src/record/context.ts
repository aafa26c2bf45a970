import { host } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import { type Fields, mergeFields, requireFields } from "./fields.ts";

interface Storage {
  getStore(): Fields | undefined;
  run<T>(fields: Fields, action: () => T): T;
}

/** `storage` stays unset until the first context: until then, async hooks cost the application nothing. */
let slot: { storage?: Storage } | undefined;

function contextSlot(): { storage?: Storage } {
  slot ??= shared("context", () => ({ storage: undefined }));
  return slot;
}

function synchronousStorage(): Storage {
  let current: Fields | undefined;
  return {
    getStore: () => current,
    run(fields, action) {
      const outer = current;
      current = fields;
      try {
        return action();
      } finally {
        current = outer;
      }
    },
  };
}

/**
 * Runs `action`, and adds the fields to every record made by it or by async work that it starts, bridged ones too.
 * A browser cannot follow async work: there the context ends when `action` returns.
 */
export function withContext<T>(fields: Fields, action: () => T): T {
  requireFields(fields, "withContext");
  if (typeof action !== "function") throw new TypeError("withContext needs a function to run");
  const state = contextSlot();
  if (state.storage === undefined) {
    const hooks = host()?.getBuiltinModule("node:async_hooks");
    state.storage = hooks ? new hooks.AsyncLocalStorage<Fields>() : synchronousStorage();
  }
  return state.storage.run(Object.freeze(mergeFields(state.storage.getStore(), fields)), action);
}

/** These fields on top of those of the enclosing {@link withContext} calls. */
export function inContext(fields: Fields | undefined): Fields | undefined {
  const context = contextSlot().storage?.getStore();
  return context === undefined || fields === undefined ? (context ?? fields) : mergeFields(context, fields);
}

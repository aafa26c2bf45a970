import type { Binder, LevelLike, Sink } from "@logweave/core";
import { type Bridge, binder, type Hooks, patch } from "@logweave/core/bridge";
import { contextOf } from "./request.ts";

/** The events by which a server hands a request and its response to the application. */
const REQUEST_EVENTS = new Set<unknown>(["request", "checkContinue", "checkExpectation"]);

const bridge: Bridge<undefined> = {
  source: "http",
  install(hooks) {
    // HTTP/2 servers have no public class, and inherit from net.Server. The other two would inherit the patch as well,
    // unless a tracer has already given them an `emit` of their own.
    for (const name of ["node:https", "node:http", "node:net"] as const) {
      const { Server } = process.getBuiltinModule(name);
      if (name === "node:net" || Object.hasOwn(Server.prototype, "emit")) patchEmit(Server.prototype, hooks);
    }
  },
};

function patchEmit(prototype: NodeJS.EventEmitter, hooks: Hooks<undefined>): void {
  const inherits = !Object.hasOwn(prototype, "emit");
  const undo = patch(
    prototype,
    "emit",
    (original) =>
      function emit(this: unknown, ...args: unknown[]): boolean {
        // Looked up at each call, so that a later patch of EventEmitter, as by node:domain, still applies.
        const next = inherits ? Object.getPrototypeOf(prototype).emit : original;
        const context = REQUEST_EVENTS.has(args[0]) ? contextOf(args[1], args[2], hooks) : undefined;
        return context === undefined ? next.apply(this, args) : context.run(() => next.apply(this, args));
      },
  );
  hooks.onUnbind(undo);
}

/**
 * Follows the requests of every HTTP server in this thread. Each record made during a request gets `requestId`, and
 * each request ends with one record of its method, path, status and duration. `level` and `sink` apply to that last
 * record; without a sink it goes to the logger "http".
 */
export function httpBinder(level?: LevelLike | null, sink?: Sink | null): Binder {
  return binder(bridge, level, sink, undefined);
}

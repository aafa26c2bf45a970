import { type Bridge, type Hooks, type Inlet, patch } from "@logweave/core/bridge";
import { categoryOf, findCopies } from "../library/copies.ts";
import { levelOf } from "../library/levels.ts";
import { isRelayed, type Route, relayUncaptured } from "../library/relay.ts";
import { type Info, rootOf, type WinstonLogger } from "../library/shapes.ts";
import { accepts, isConsole } from "../library/transports.ts";
import { captureCall } from "./call.ts";
import { likelyNameOf } from "./names.ts";
import type { Settings } from "./settings.ts";

export const winstonBridge: Bridge<Settings> = {
  source: "winston",
  install(hooks) {
    findCopies(hooks, (prototype) => {
      hooks.onUnbind(hookWrite(hooks, prototype));
      hooks.onUnbind(hookIsLevelEnabled(hooks, prototype));
      hooks.onUnbind(hookEnd(hooks, prototype));
    });
  },
};

const EVERYWHERE: Route = { skips: () => false };

/** `write` is the last step that is always synchronous: after it, a slow transport makes the logger's stream queue. */
function hookWrite(hooks: Hooks<Settings>, prototype: WinstonLogger): () => void {
  return patch(
    prototype,
    "write",
    (write) =>
      function (this: WinstonLogger, info: Info, ...rest: unknown[]): boolean {
        const usable = typeof info === "object" && info !== null && !this.silent && !this._writableState.ended;
        if (hooks.current() === undefined || !usable || isRelayed(info)) return write.call(this, info, ...rest);
        const inlet = hooks.inlet();
        if (inlet === undefined) relayUncaptured(this, info, EVERYWHERE, write);
        else captureCall(inlet, this, info, write);
        const callback = rest.at(-1);
        if (typeof callback === "function") process.nextTick(callback);
        // False only while the logger's stream is full, and so sure to emit "drain".
        return !this._writableState.needDrain;
      },
  );
}

/** Calls that an application guards with `isDebugEnabled()` must follow the tree as well. */
function hookIsLevelEnabled(hooks: Hooks<Settings>, prototype: WinstonLogger): () => void {
  return patch(
    prototype,
    "isLevelEnabled",
    (isEnabled) =>
      function (this: WinstonLogger, level: string): boolean {
        const enabled = isEnabled.call(this, level);
        const inlet = hooks.inlet();
        return inlet === undefined || !(level in this.levels) ? enabled : decide(inlet, rootOf(this), level, enabled);
      },
  );
}

function decide(inlet: Inlet<Settings>, logger: WinstonLogger, level: string, enabled: boolean): boolean {
  const override = inlet.override(likelyNameOf(logger));
  if (override === undefined) return enabled;
  if (levelOf(inlet.options.levels, logger.levels, level).value >= override.value) return true;
  // Outside a category the next call may have another label, so the answer errs towards yes.
  if (categoryOf(logger) === undefined) return enabled;
  return !inlet.options.exclusive && logger.transports.some((one) => !isConsole(one) && accepts(one, level));
}

/** Applications call `end()` and exit on "finish": by then the sink must have written its records too. */
function hookEnd(hooks: Hooks<Settings>, prototype: WinstonLogger): () => void {
  return patch(
    prototype,
    "_final",
    (final) =>
      function (this: WinstonLogger, callback: (error?: unknown) => void): void {
        const flushed = hooks.inlet()?.flush(likelyNameOf(this));
        final.call(this, flushed ? (error: unknown) => void flushed.then(() => callback(error)) : callback);
      },
  );
}

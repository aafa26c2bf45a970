import type { Binder, LevelLike, Sink } from "@logweave/core";
import { type BinderOptions, binder, checkOptions, type Hooks, type Inlet, patch } from "@logweave/core/bridge";
import { levelOf, winstonLevels } from "../library/levels.ts";
import { accepts, isConsole } from "../library/transports.ts";
import { type Info, isContainer, isLogger, isWinston, rootOf, type WinstonLogger } from "../library/types.ts";
import { ApplicationCall, type Settings } from "./application-call.ts";
import { findCopies } from "./copies.ts";
import { hasFixedName, likelyNameOf } from "./names.ts";
import { isTracked, TrackedCall, track } from "./tracked-call.ts";

/** Options of {@link winstonBinder}. `include` takes the winston module, a container or a logger. */
export interface WinstonOptions extends BinderOptions {}

/** Captures every winston logger from `level` up, into the sink or else the Logger tree. It does not load winston. */
export function winstonBinder(level?: LevelLike | null, sink?: Sink | null, options: WinstonOptions = {}): Binder {
  const checked = checkOptions("winstonBinder", options, ["exclusive", "levels", "include", "whole", "loggerField"], {
    accepts: (item) => isWinston(item) || isContainer(item) || isLogger(item),
    description: "the winston module, a container or a logger",
  });
  const settings = { ...checked, levels: winstonLevels("winstonBinder", checked.levels) };
  return binder({ source: "winston", install }, level, sink, settings);
}

function install(hooks: Hooks<Settings>): void {
  findCopies(hooks, (prototype) => {
    for (const hook of [hookWrite, hookIsLevelEnabled, hookEnd]) hooks.onUnbind(hook(hooks, prototype));
  });
}

/** `write` is the last step that is always synchronous: after it, a slow transport makes the logger's stream queue. */
function hookWrite(hooks: Hooks<Settings>, prototype: WinstonLogger): () => void {
  return patch(
    prototype,
    "write",
    (write) =>
      function (this: WinstonLogger, info: Info, ...rest: unknown[]): boolean {
        const usable = typeof info === "object" && info !== null && !this.silent && !this._writableState.ended;
        if (!usable || hooks.current() === undefined) return write.call(this, info, ...rest);
        const inlet = hooks.inlet();
        if (inlet === undefined) {
          if (!isTracked(this, info)) track(new TrackedCall(this, info));
          return write.call(this, info, ...rest);
        }
        const call = new ApplicationCall(this, info, inlet);
        try {
          if (rest.length === 0 && call.bypassStreams()) return true;
          track(call);
          return write.call(this, info, ...rest);
        } finally {
          call.record();
        }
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
  const { levels, loggerField, exclusive } = inlet.options;
  const { value } = levelOf(levels, logger.levels, level);
  // Any call may name any logger.
  if (loggerField !== undefined) return enabled || value >= inlet.lowestOverride();
  const override = inlet.override(likelyNameOf(logger));
  if (override === undefined) return enabled;
  if (value >= override.value) return true;
  // The next call may have another label, so the answer errs towards yes.
  if (!hasFixedName(logger)) return enabled;
  return !exclusive && logger.transports.some((transport) => !isConsole(transport) && accepts(transport, level));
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

import type { InspectOptions } from "node:util";
import { type Binder, Level, type LevelLike, type Sink } from "@logweave/core";
import { type Bridge, binder, consoleArguments, type LevelMap, levelMap, patch } from "@logweave/core/bridge";
import { requireOptions } from "@logweave/core/internal";
import { unfinishedLines } from "../streams/unfinished-lines.ts";

/** The methods that are replaced. `table`, `count`, `group`, `timeEnd` and `assert` print through these. */
const LEVELS = {
  error: Level.SEVERE,
  warn: Level.WARNING,
  log: Level.INFO,
  info: Level.INFO,
  dir: Level.INFO,
  dirxml: Level.INFO,
  debug: Level.FINE,
  trace: Level.FINEST,
};

type Method = keyof typeof LEVELS;

/** Options of {@link consoleBinder}. */
export interface ConsoleOptions {
  /** Other levels for console's methods, such as `{ log: "FINE" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
}

const bridge: Bridge<LevelMap> = {
  source: "console",
  install(hooks) {
    // Named imports from node:console follow the object only when told to.
    const { syncBuiltinESMExports } = process.getBuiltinModule("node:module");
    hooks.onUnbind(syncBuiltinESMExports);
    const unfinished = unfinishedLines();
    for (const method of Object.keys(LEVELS) as Method[]) {
      const stream = method === "error" || method === "warn" || method === "trace" ? "stderr" : "stdout";
      const undo = patch(console, method, (original) => {
        const replacement = (...args: unknown[]): void => {
          const inlet = hooks.inlet();
          if (inlet === undefined) return void original.apply(console, args);
          // Printing would have ended the stream's unfinished line, which therefore comes first.
          unfinished[stream]?.();
          const call = consoleArguments(method === "dir" ? [inspected(args[0], args[1])] : args);
          const thrown = call.thrown ?? (method === "trace" ? traceOf(call.content, replacement) : undefined);
          inlet.emit(inlet.options.get(method) as Level, call.content, { thrown });
        };
        return Object.defineProperty(replacement, "name", { value: method });
      });
      hooks.onUnbind(undo);
    }
    syncBuiltinESMExports();
  },
};

function inspected(value: unknown, options: unknown): string {
  const { inspect } = process.getBuiltinModule("node:util");
  return inspect(value, { customInspect: false, ...(options as InspectOptions), colors: false });
}

function traceOf(message: string, below: (...args: unknown[]) => void): Error {
  const trace = Object.defineProperty(new Error(message), "name", { value: "Trace" });
  Error.captureStackTrace(trace, below);
  return trace;
}

/**
 * Turns each call of the global console into one record of the method's level, in place of printing it.
 * Calls below `level` are left out. Without a sink, records go to the Logger tree.
 */
export function consoleBinder(level?: LevelLike | null, sink?: Sink | null, options: ConsoleOptions = {}): Binder {
  requireOptions(options, "consoleBinder", ["levels"]);
  return binder(bridge, level, sink, levelMap("consoleBinder", LEVELS, options.levels));
}

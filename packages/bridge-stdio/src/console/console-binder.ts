import type { InspectOptions } from "node:util";
import { type Binder, Level, type LevelLike, type Sink } from "@logweave/core";
import {
  type Bridge,
  binder,
  type ConsoleCall,
  checkOptions,
  consoleArguments,
  type Hooks,
  type Inlet,
  interceptOutput,
  levelMap,
  patch,
  withoutColour,
} from "@logweave/core/bridge";
import type { ParseOptions } from "@logweave/parse";
import { boundTerminal } from "../terminal/bound-terminal.ts";
import { parseOptionsOf } from "../text/parse-option.ts";
import { pendingText } from "../text/pending-text.ts";
import { aroundDrawing } from "./around-drawing.ts";
import { emitCall, type Settings } from "./console-record.ts";
import { OtherListeners } from "./other-listeners.ts";

/** The methods that make records. `table`, `count`, `group`, `timeEnd` and `assert` print through these. */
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
type Printer = (...args: unknown[]) => void;

/** Options of {@link consoleBinder}. */
export interface ConsoleOptions {
  /** Other levels for console's methods, such as `{ log: "FINE" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
  /** Read a level, logger, fields and stack trace from the printed text. Blank lines then make no record. */
  readonly parse?: boolean | ParseOptions;
  /** Make fields of the plain objects at the end of a call, as in `console.log("sold", { sku })`. */
  readonly fields?: boolean;
  /** Take whole values and errors, also what the console would not have printed. */
  readonly whole?: boolean;
}

const bridge: Bridge<Settings> = {
  source: "console",
  install(hooks) {
    // Named imports from node:console follow the object only when told to.
    const { syncBuiltinESMExports } = process.getBuiltinModule("node:module");
    hooks.onUnbind(syncBuiltinESMExports);
    const replace = (method: Method | "table", make: (original: Printer) => Printer): void =>
      hooks.onUnbind(patch(console, method, (old) => Object.defineProperty(make(old), "name", { value: method })));
    for (const method of Object.keys(LEVELS) as Method[]) replace(method, (old) => capturing(method, old, hooks));
    // A table prints through `log`, but by then its secrets would be text.
    replace("table", (table) => (...args) => {
      table.apply(console, args.length > 0 ? args.with(0, (hooks.inlet()?.redact([args[0]]) ?? args)[0]) : args);
    });
    syncBuiltinESMExports();
  },
};

function capturing(method: Method, original: Printer, hooks: Hooks<Settings>): Printer {
  const stream = method === "error" || method === "warn" || method === "trace" ? "stderr" : "stdout";
  const others = new OtherListeners(method, stream);
  const pending = pendingText();
  const terminal = boundTerminal();
  const emit = (inlet: Inlet<Settings>, call: ConsoleCall): void => {
    if (terminal.current && process[stream].isTTY) terminal.current.passRecord();
    emitCall(inlet, method, call);
  };
  return function replacement(...args) {
    const inlet = hooks.inlet();
    if (inlet === undefined) return void original.apply(console, args);
    pending[stream]?.();
    if (others.present) {
      const printed = interceptOutput(() => others.call(original, args));
      if (printed === undefined ? !isConsoleReplaced() : printed.swallowed) return;
      // A hook may have masked something, so the arguments count only if they were printed unchanged.
      if (printed !== undefined && others.hooked && !isPrintedFrom(method, args, printed.text)) {
        return aroundDrawing(printed, (text) => {
          if (isPrintedFrom(method, args, text)) return emit(inlet, callOf(method, args, inlet, replacement));
          const content = withoutColour(text).replace(/\r?\n$/, "");
          emit(inlet, { content, fields: undefined, thrown: undefined });
        });
      }
    }
    emit(inlet, callOf(method, args, inlet, replacement));
  };
}

function callOf(method: Method, args: unknown[], inlet: Inlet<Settings>, entry: Printer): ConsoleCall {
  const { fields, whole } = inlet.options;
  if (method === "dir") return consoleArguments([inspected(inlet.redact([args[0]])[0], args[1])]);
  const call = consoleArguments(args, { fields, whole, inlet });
  if (method !== "trace" || call.thrown !== undefined) return call;
  const trace = Object.defineProperty(new Error(call.content), "name", { value: "Trace" });
  Error.captureStackTrace(trace, entry);
  return { ...call, thrown: trace };
}

function inspected(value: unknown, options: unknown): string {
  const { inspect } = process.getBuiltinModule("node:util");
  return inspect(value, { customInspect: false, ...(options as InspectOptions), colors: false });
}

/** Test runners replace the whole console. Theirs may print later, or with a heading and the caller's place. */
function isConsoleReplaced(): boolean {
  return console !== process.getBuiltinModule("node:console");
}

/** Whether the text is what Node prints for these arguments, but for colours and a group's indentation. */
function isPrintedFrom(method: Method, args: unknown[], text: string): boolean {
  const bare = (some: string): string => withoutColour(some).replace(/\s+/g, "");
  const { format } = process.getBuiltinModule("node:util");
  try {
    const expected = bare(method === "dir" ? inspected(args[0], args[1]) : format(...args));
    return method === "trace" || isConsoleReplaced() ? bare(text).includes(expected) : bare(text) === expected;
  } catch {
    return false;
  }
}

/**
 * Turns each call of the global console into one record of the method's level, in place of printing it.
 * Calls below `level` are left out. Without a sink, records go to the Logger tree.
 */
export function consoleBinder(level?: LevelLike | null, sink?: Sink | null, options: ConsoleOptions = {}): Binder {
  const keys = ["levels", "parse", "fields", "whole"] as const;
  const { levels, parse, fields = false, whole = false } = checkOptions("consoleBinder", options, keys);
  return binder(bridge, level, sink, {
    ...levelMap("consoleBinder", LEVELS, levels),
    parse: parseOptionsOf("consoleBinder", parse),
    fields,
    whole,
  });
}

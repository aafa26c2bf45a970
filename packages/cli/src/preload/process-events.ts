import { Level } from "@logweave/core";
import {
  type Bridge,
  binder,
  copyAsPrinted,
  type Hooks,
  interceptOutput,
  isError,
  rebuildError,
} from "@logweave/core/bridge";
import { type CrashOptions, recordUncaught } from "./uncaught.ts";

type WarningListener = (warning: Error & { detail?: unknown }) => void;

const bridge: Bridge<CrashOptions> = {
  source: "process",
  install(hooks) {
    // A worker's uncaught error is its parent's to handle.
    if (process.getBuiltinModule("node:worker_threads").isMainThread) hooks.onUnbind(recordUncaught(hooks));
    // Node's printer is the first listener, unless warnings are off.
    const [first] = process.rawListeners("warning") as WarningListener[];
    const isOff = "noProcessWarnings" in process || process.env.NODE_NO_WARNINGS === "1";
    if (first !== undefined && !isOff)
      process.off("warning", first).prependListener("warning", recording(first, hooks));
  },
};

/**
 * Makes a record of each warning that the listener prints in Node's form. The listener still runs, so Node's options
 * for warnings apply, and hooks on the console hear it. A listener that prints anything else is left alone from then on.
 */
function recording(listener: WarningListener, hooks: Hooks<CrashOptions>): WarningListener {
  let isNodes = true;
  const wrapper: WarningListener = (warning) => {
    const inlet = hooks.current();
    if (inlet === undefined || !isNodes || !isError(warning)) return listener.call(process, warning);
    const printed = interceptOutput(() => listener.call(process, warning));
    if (printed === undefined || printed.swallowed) return;
    isNodes = printed.text.includes(`(${process.release.name}:${process.pid}) `);
    const { name, message, stack, detail, ...others } = warning;
    const fields = typeof detail === "string" ? { detail } : undefined;
    // A hook may have masked something.
    const isUnchanged = isNodes && printed.text.includes(message) && printed.text.includes(fields?.detail ?? "");
    if (!isUnchanged) return inlet.emit(Level.WARNING, printed.text.trimEnd());
    const error = fields ? rebuildError({ ...others, name, message, stack }) : warning;
    // Node prints none of a warning's other properties.
    const thrown = copyAsPrinted(error, { printer: "none", whole: inlet.options.whole });
    inlet.emit(Level.WARNING, `${name}: ${message}`, { thrown, fields });
  };
  // By this property, `listeners()` and `off()` go on knowing the original.
  return Object.assign(wrapper, { listener });
}

/** Turns uncaught errors, unhandled rejections and warnings into records, for the rest of the process's life. */
export function captureProcessEvents(options: CrashOptions): void {
  binder(bridge, undefined, undefined, options).bind();
}

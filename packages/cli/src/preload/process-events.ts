import { Level } from "@logweave/core";
import { type Bridge, binder, copyAsPrinted } from "@logweave/core/bridge";
import { isError } from "@logweave/core/internal";
import { type CrashOptions, recordUncaught } from "./uncaught.ts";

interface Options extends CrashOptions {
  /** Whether uncaught errors are recorded, as well as warnings. */
  readonly uncaught: boolean;
}

const bridge: Bridge<Options> = {
  source: "process",
  install(hooks) {
    process.on("uncaughtExceptionMonitor", (error, origin) => {
      const inlet = hooks.current();
      if (inlet?.options.uncaught) recordUncaught(inlet, error, origin);
    });
    // Node's own printer is a listener, which is absent under --no-warnings.
    const printer = process.listeners("warning").find(({ name }) => name === "onWarning");
    if (printer === undefined || nodeOption("redirect-warnings").length > 0 || process.env.NODE_REDIRECT_WARNINGS)
      return;
    const disabled = nodeOption("disable-warning");
    process
      .off("warning", printer)
      .prependListener("warning", (warning: Error & { code?: string; detail?: unknown }) => {
        if (!isError(warning) || disabled.includes(warning.name) || disabled.includes(warning.code ?? "")) return;
        const inlet = hooks.current();
        // Node prints none of a warning's other properties.
        const thrown = copyAsPrinted(warning, { printer: "none", whole: inlet?.options.whole });
        const fields = typeof warning.detail === "string" ? { detail: warning.detail } : undefined;
        inlet?.emit(Level.WARNING, `${warning.name}: ${warning.message}`, { thrown, fields });
      });
  },
};

/** The values that a Node option was given. */
function nodeOption(name: string): string[] {
  const options = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  return Array.from(options.matchAll(new RegExp(`--${name}[= ](\\S+)`, "g")), (match) => match[1] as string);
}

/** Turns uncaught errors, unhandled rejections and warnings into records, for the rest of the process's life. */
export function captureProcessEvents(options: Options): void {
  binder(bridge, undefined, undefined, options).bind();
}

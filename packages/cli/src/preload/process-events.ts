import { Level, Logger } from "@logweave/core";
import { type Bridge, binder, type Inlet } from "@logweave/core/bridge";
import { isError, reasonOf } from "@logweave/core/internal";

interface Options {
  /** Whether the record takes the place of Node's own report of a fatal error. */
  readonly replaceReport: boolean;
}

const bridge: Bridge<Options> = {
  source: "process",
  install(hooks) {
    process.on("uncaughtExceptionMonitor", (error, origin) => {
      const inlet = hooks.current();
      if (inlet) recordUncaught(inlet, error, origin);
    });
    // Node's own printer is a listener, which is absent under --no-warnings.
    const printer = process.listeners("warning").find(({ name }) => name === "onWarning");
    if (printer === undefined || nodeOption("redirect-warnings").length > 0 || process.env.NODE_REDIRECT_WARNINGS)
      return;
    const disabled = nodeOption("disable-warning");
    process.off("warning", printer).prependListener("warning", (warning: Error & { code?: string }) => {
      if (!isError(warning) || disabled.includes(warning.name) || disabled.includes(warning.code ?? "")) return;
      hooks.current()?.emit(Level.WARNING, `${warning.name}: ${warning.message}`, { thrown: warning });
    });
  },
};

function recordUncaught(inlet: Inlet<Options>, thrown: unknown, origin: string): void {
  const fatal = process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback();
  const shown = Logger.getLogger(bridge.source).getEffectiveLevel().value <= Level.FATAL.value;
  inlet.emit(fatal ? Level.FATAL : Level.SEVERE, `Uncaught: ${reasonOf(thrown)}`, { thrown, fields: { origin } });
  // Only Node's report has the place of a syntax error in an ES module.
  if (!fatal || !shown || !inlet.options.replaceReport || thrown instanceof SyntaxError) return;
  // Added this late, the listener hides from none of the application's checks, and other monitors still run.
  process.once("uncaughtException", () => process.exit(1));
}

/** The values that a Node option was given. */
function nodeOption(name: string): string[] {
  const options = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  return Array.from(options.matchAll(new RegExp(`--${name}[= ](\\S+)`, "g")), (match) => match[1] as string);
}

/** Turns uncaught errors, unhandled rejections and warnings into records, for the rest of the process's life. */
export function captureProcessEvents(options: Options): void {
  binder(bridge, undefined, undefined, options).bind();
}

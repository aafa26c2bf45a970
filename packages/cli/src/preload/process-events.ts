import { type Binding, Level, Logger, type Sink, tap } from "@logweave/core";
import { type Bridge, binder, type Inlet } from "@logweave/core/bridge";
import { atExit, isError, reasonOf } from "@logweave/core/internal";

interface Options {
  /** Whether uncaught errors are recorded, as well as warnings. */
  readonly uncaught: boolean;
  /** Whether the record takes the place of Node's own report of a fatal error. */
  readonly replaceReport: boolean;
}

/** The name of the listener that winston's `handleExceptions` adds. */
const WINSTON_LISTENER = "bound _uncaughtException";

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
    process.off("warning", printer).prependListener("warning", (warning: Error & { code?: string }) => {
      if (!isError(warning) || disabled.includes(warning.name) || disabled.includes(warning.code ?? "")) return;
      hooks.current()?.emit(Level.WARNING, `${warning.name}: ${warning.message}`, { thrown: warning });
    });
  },
};

function recordUncaught(inlet: Inlet<Options>, thrown: unknown, origin: string): void {
  const fatal = process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback();
  const shown = Logger.getLogger(bridge.source).getEffectiveLevel().value <= Level.FATAL.value;
  const record = (): void =>
    inlet.emit(fatal ? Level.FATAL : Level.SEVERE, `Uncaught: ${reasonOf(thrown)}`, { thrown, fields: { origin } });
  if (process.listeners("uncaughtException").some(({ name }) => name === WINSTON_LISTENER)) unlessWinstonDoes(record);
  else record();
  // Only Node's report has the place of a syntax error in an ES module.
  if (!fatal || !shown || !inlet.options.replaceReport || thrown instanceof SyntaxError) return;
  // Added this late, the listener hides from none of the application's checks, and other monitors still run.
  process.once("uncaughtException", () => process.exit(1));
}

/** winston's record has passed the application's formats, so it is the one to keep. But a silent logger makes none. */
function unlessWinstonDoes(record: () => void): void {
  let needed = true;
  const listener: Sink = {
    log({ source, content }) {
      if (source === "winston" && typeof content === "string" && content.includes("uncaughtException")) needed = false;
    },
  };
  let listening: Binding;
  try {
    listening = tap(listener);
  } catch {
    // The configuration is locked. Two records are better than none.
    record();
    return;
  }
  const decide = (): void => {
    listening.unbind();
    cancel();
    if (needed) record();
    needed = false;
  };
  // Another listener may end the process before the next tick.
  const cancel = atExit(decide);
  process.nextTick(decide);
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

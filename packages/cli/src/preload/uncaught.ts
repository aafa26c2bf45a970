import { type Binding, Level, Logger, LogRecord, PrettyRenderer, type Sink, tap } from "@logweave/core";
import { atExit, copyAsPrinted, type Hooks, type Inlet, isError, patch, withheld } from "@logweave/core/bridge";
import {
  flushPending,
  isRedacting,
  messageText,
  reasonOf,
  redactText,
  redactValue,
  showValue,
  tree,
} from "@logweave/core/internal";

/** How deep Node's own report looks into an error. */
const REPORT_DEPTH = 5;
/** So many characters of a message show that a record is about it. */
const PART = 8;

export interface CrashOptions {
  /** Whether records go where the user would look for Node's report of a fatal error. */
  recordIsSeen(): boolean;
  /** Whether a wrapper makes a record of Node's report. */
  readonly stderrIsParsed: boolean;
  /** Whether a record takes more of an error than Node's report would show. */
  readonly whole: boolean;
  /** Prints on the user's stderr. */
  report(text: string): void;
}

/** The two members of `process` by which Node ends after an uncaught error. Node lets both be replaced. */
interface Fatal {
  /** Calls the listeners, and returns whether there were any. If it returns false or throws, Node prints its report. */
  _fatalException(thrown: unknown, fromPromise: boolean): boolean;
  reallyExit(status: number): never;
}

/** Node's exit status when a listener of "uncaughtException" throws. */
const LISTENER_FAILED = 7;

/**
 * Records each uncaught error once, and ends the process before Node's report where the record replaces that. This adds
 * no listener, which the application could see or remove, and which would not hear of an error in another listener.
 */
export function recordUncaught(hooks: Hooks<CrashOptions>): () => void {
  const node = process as unknown as Fatal;
  const { reallyExit } = node;
  const end = (report: Report | undefined, status: number): void => {
    report?.();
    flushPending();
    if (report !== undefined) reallyExit.call(process, status);
  };
  return patch(node, "_fatalException", (handle) => (thrown: unknown, fromPromise: boolean) => {
    const inlet = hooks.current();
    if (inlet === undefined) return handle.call(process, thrown, fromPromise);
    const origin = fromPromise ? "unhandledRejection" : "uncaughtException";
    const isHeard = process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
    if (isHeard) unlessListenerLogs(thrown, (mayBeMasked) => recordHandled(inlet, thrown, origin, mayBeMasked));
    const report = isHeard ? undefined : recordCrash(inlet, thrown, origin);
    try {
      if (handle.call(process, thrown, fromPromise)) return true;
    } catch (failure) {
      end(recordCrash(inlet, failure, "uncaughtException"), LISTENER_FAILED);
      throw failure;
    }
    end(isHeard ? recordCrash(inlet, thrown, origin) : report, Number(process.exitCode ?? 1));
    return false;
  });
}

/** Does what Node's report would have done, and the record has not. */
type Report = () => void;

/** Records an error that ends the process. Returns nothing if Node is to print its own report. */
function recordCrash(inlet: Inlet<CrashOptions>, thrown: unknown, origin: string): Report | undefined {
  const { recordIsSeen, stderrIsParsed, report } = inlet.options;
  const seen = recordIsSeen() && Logger.getLogger("process").getEffectiveLevel().value <= Level.FATAL.value;
  const diagnostics = process.report?.reportOnUncaughtException === true;
  // Only Node's report has the place of a syntax error in an ES module. But it shows every property of an error.
  const saysMore =
    (diagnostics && !stderrIsParsed) || (thrown instanceof SyntaxError && !thrown.message.includes("JSON"));
  const leftToNode = !isRedacting() && (saysMore || (!seen && !stderrIsParsed));
  if (!leftToNode || !stderrIsParsed)
    inlet.emit(Level.FATAL, messageOf(thrown), { thrown: printedOf(inlet, thrown), fields: { origin } });
  if (leftToNode) return undefined;
  return () => {
    const options = { loggerName: "process", thrown: printedOf(inlet, thrown) };
    if (!seen) report(redactedReport(new LogRecord(Level.FATAL, messageOf(thrown), options)));
    if (diagnostics)
      process.report.writeReport(redactedError(isError(thrown) ? thrown : new Error(reasonOf(thrown))) as Error);
  };
}

const messageOf = (thrown: unknown): string => `Uncaught: ${reasonOf(thrown)}`;

const printedOf = ({ options }: Inlet<CrashOptions>, thrown: unknown): unknown =>
  copyAsPrinted(thrown, { printer: "inspect", depth: REPORT_DEPTH, whole: options.whole });

/** Records an error that a listener takes. Node prints nothing then, so the record has only what any error's has. */
function recordHandled(inlet: Inlet<CrashOptions>, thrown: unknown, origin: string, mayBeMasked: boolean): void {
  const { whole } = inlet.options;
  const isShown = whole || !mayBeMasked;
  const isBare = isShown && Object(thrown) !== thrown;
  const copy = isBare
    ? thrown
    : copyAsPrinted(thrown, { printer: "none", whole, printedText: isShown ? undefined : "" });
  inlet.emit(Level.SEVERE, messageOf(isShown ? thrown : withheld()), { thrown: copy, fields: { origin } });
}

function redactedReport(record: LogRecord): string {
  try {
    return `${new PrettyRenderer().render(tree().transform?.(record) ?? record)}\n`;
  } catch {
    return "logweave: an uncaught error ended the process, and could not be redacted\n";
  }
}

/** For those who write an error somewhere by themselves. With no rules, it is the error itself. */
export function redactedError(thrown: unknown): unknown {
  if (!isRedacting()) return thrown;
  const redacted = redactValue(thrown);
  if (!isError(thrown)) return redacted;
  const stack = redactText(String(thrown.stack));
  return Object.assign(new Error(), redacted, { message: redactText(String(thrown.message)), stack });
}

/**
 * The listeners of winston, pm2 and Sentry log the error themselves, as many an application's does. Their record has
 * passed the application's own formats, so it is the one to keep. Ours comes first if they log something else.
 * If that is an error too, or has a part of this one's message, it may be this error with a mask.
 */
function unlessListenerLogs(thrown: unknown, record: (mayBeMasked: boolean) => void): void {
  let listening: Binding;
  let decided = false;
  const decide = (first?: LogRecord): void => {
    if (decided) return;
    decided = true;
    listening.unbind();
    cancel();
    const told = first === undefined ? "nothing" : howMuchIsTold(first, thrown);
    const isSevere = (first?.level?.value ?? 0) >= Level.SEVERE.value;
    if (told !== "all") record(told === "part" || isSevere);
    else if (!isSevere) record(false);
  };
  const listener: Sink = { log: decide };
  try {
    listening = tap(listener);
  } catch {
    // The configuration is locked. Two records are better than none.
    record(false);
    return;
  }
  // A listener may end the process before the next tick.
  const cancel = atExit(() => decide());
  process.nextTick(decide);
}

/** How much of the error's message the record has. A part is its start or its end. */
function howMuchIsTold(record: LogRecord, thrown: unknown): "all" | "part" | "nothing" {
  const text = `${messageText(record, showValue)}\n${record.thrown === undefined ? "" : reasonOf(record.thrown)}`;
  const message = redactText(reasonOf(thrown));
  if (record.thrown === thrown || text.includes(message)) return "all";
  return text.includes(message.slice(0, PART)) || text.includes(message.slice(-PART)) ? "part" : "nothing";
}

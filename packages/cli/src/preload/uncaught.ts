import { type Binding, Level, Logger, LogRecord, PrettyRenderer, type Sink, tap } from "@logweave/core";
import { copyAsPrinted, type Inlet } from "@logweave/core/bridge";
import {
  atExit,
  isError,
  isRedacting,
  messageText,
  reasonOf,
  redactText,
  showValue,
  tree,
} from "@logweave/core/internal";

/** How deep Node's own report looks into an error. */
const REPORT_DEPTH = 5;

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

/** Records an uncaught error once, and decides what becomes of Node's own report. */
export function recordUncaught(inlet: Inlet<CrashOptions>, thrown: unknown, origin: string): void {
  const message = `Uncaught: ${reasonOf(thrown)}`;
  const printed = copyAsPrinted(thrown, { printer: "inspect", depth: REPORT_DEPTH, whole: inlet.options.whole });
  const record = (level: Level): void => inlet.emit(level, message, { thrown: printed, fields: { origin } });
  if (process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback()) {
    unlessListenerLogs(thrown, () => record(Level.SEVERE));
    return;
  }
  const { recordIsSeen, stderrIsParsed, report } = inlet.options;
  const seen = recordIsSeen() && Logger.getLogger("process").getEffectiveLevel().value <= Level.FATAL.value;
  const diagnostics = process.report?.reportOnUncaughtException === true;
  // Only Node's report has the place of a syntax error in an ES module. But it shows every property of an error.
  const saysMore =
    (diagnostics && !stderrIsParsed) || (thrown instanceof SyntaxError && !thrown.message.includes("JSON"));
  const leftToNode = !isRedacting() && (saysMore || (!seen && !stderrIsParsed));
  if (!leftToNode || !stderrIsParsed) record(Level.FATAL);
  if (leftToNode) return;
  if (!seen) report(redactedReport(new LogRecord(Level.FATAL, message, { loggerName: "process", thrown: printed })));
  if (diagnostics) process.report.writeReport(errorForDiagnostics(thrown));
  // Added this late, the listener hides from none of the application's checks, and other monitors still run.
  process.once("uncaughtException", () => process.exit(1));
}

function redactedReport(record: LogRecord): string {
  try {
    return `${new PrettyRenderer().render(tree().transform?.(record) ?? record)}\n`;
  } catch {
    return "logweave: an uncaught error ended the process, and could not be redacted\n";
  }
}

function errorForDiagnostics(thrown: unknown): Error {
  const stack = redactText(String(isError(thrown) ? thrown.stack : reasonOf(thrown)));
  return Object.assign(new Error(redactText(reasonOf(thrown))), { stack });
}

/**
 * The listeners of winston, pm2 and Sentry log the error themselves, as many an application's does. Their record has
 * passed the application's own formats, so it is the one to keep. Ours comes first if they log something else.
 */
function unlessListenerLogs(thrown: unknown, record: () => void): void {
  let listening: Binding;
  let decided = false;
  const decide = (needed: boolean): void => {
    if (decided) return;
    decided = true;
    listening.unbind();
    cancel();
    if (needed) record();
  };
  const listener: Sink = { log: (first) => decide(!reports(first, thrown)) };
  try {
    listening = tap(listener);
  } catch {
    // The configuration is locked. Two records are better than none.
    record();
    return;
  }
  // A listener may end the process before the next tick.
  const cancel = atExit(() => decide(true));
  process.nextTick(decide, true);
}

/** Whether the record tells of the error at its true level. */
function reports(record: LogRecord, thrown: unknown): boolean {
  if (record.level === undefined || record.level.value < Level.SEVERE.value) return false;
  const text = `${messageText(record, showValue)}\n${record.thrown === undefined ? "" : reasonOf(record.thrown)}`;
  return record.thrown === thrown || text.includes(redactText(reasonOf(thrown)));
}

import { Logger, type LogRecord } from "@logweave/core";
import { restoreRecord, tree } from "@logweave/core/internal";

const MAX_REMEMBERED = 10_000;

/** The loggers of other processes. Holding them keeps them in the lists of the viewer and of `logweave level`. */
const remembered = new Map<string, Logger>();
let sequenceNumber = 0;

export function rememberLogger(name: string): Logger {
  const logger = remembered.get(name) ?? Logger.getLogger(name);
  if (remembered.size < MAX_REMEMBERED) remembered.set(name, logger);
  return logger;
}

/** The record in a frame. */
export function recordIn(json: string): LogRecord {
  return restoreRecord(json, { sequenceNumber: sequenceNumber++, threadId: 0 });
}

/** Takes a level's frame. `restoreRecord` gives later records of that level's name the value that it saw last. */
export function rememberLevel(json: string): void {
  const [level, levelValue] = JSON.parse(json);
  restoreRecord(JSON.stringify({ level }), { levelValue, sequenceNumber: 0, threadId: 0 });
}

/** Publishes the printed line that waits for a continuation, if there is one, so that it stays ahead of what follows. */
export function releaseHeld(): void {
  const loggers = tree();
  const release = loggers.beforeNextRecord;
  loggers.beforeNextRecord = undefined;
  release?.();
}

/** Gives the handlers and taps a record of another process, whose own levels and redaction it has passed already. */
export function publish(record: LogRecord, forHandlers: boolean): void {
  const loggers = tree();
  const name = rememberLogger(record.loggerName ?? "").getName() ?? "";
  const node = loggers.find(name) as unknown as { publish(record: LogRecord, forHandlers: boolean): void };
  // While the redaction is still in place.
  releaseHeld();
  const { transform } = loggers;
  loggers.transform = undefined;
  try {
    node.publish(record, forHandlers);
  } finally {
    loggers.transform = transform;
  }
}

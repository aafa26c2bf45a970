import type { Sink } from "../delivery/sink.ts";
import type { LogRecord } from "../record/log-record.ts";
import { messageText } from "../render/message-text.ts";
import { showValue } from "../render/text-renderer.ts";

/** A sink that keeps what it is given. */
export interface RecordingSink extends Sink {
  /** Oldest first. */
  readonly records: LogRecord[];
  /** Each record's message, with its parameters filled in. */
  messages(): string[];
  /** Forgets the records so far. */
  clear(): void;
}

/** A sink for tests, which keeps every record in memory. */
export function recordingSink(): RecordingSink {
  const records: LogRecord[] = [];
  return {
    records,
    log: (record) => void records.push(record),
    messages: () => records.map((record) => messageText(record, showValue)),
    clear: () => void records.splice(0),
  };
}

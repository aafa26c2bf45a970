import { finishAll } from "../delivery/compose.ts";
import { requireSink, type Sink, uncaptured } from "../delivery/sink.ts";
import { standardOutput } from "../output/standard-output.ts";
import { reportDropped } from "../process/faults.ts";
import type { LogRecord } from "../record/log-record.ts";
import { showValue } from "../render/text-renderer.ts";
import { continued } from "../text/terminal-text.ts";
import { failureOf } from "./entry-text.ts";

/** Never throws. When the sink fails, the failure is logged in the record's place; if that fails too, to stderr. */
export function catching(sink: Sink): Sink {
  requireSink(sink, "catching");
  const attempt = (record: LogRecord, recover: (error: unknown) => void): void => {
    try {
      const result: unknown = sink.log(record);
      if (result instanceof Promise) result.catch((error) => uncaptured(() => recover(error)));
    } catch (error) {
      recover(error);
    }
  };
  return {
    log: (record) => attempt(record, (error) => attempt(failureRecord(record, error), () => giveUp(error))),
    flush: () => finishAll([sink], "flush"),
    close: () => finishAll([sink], "close"),
  };
}

/** Keeps the record's time, level and logger, but none of its values, since any of them may be the cause. */
function failureRecord(record: LogRecord, error: unknown): LogRecord {
  const content = failureOf(error);
  return record.with({ content, attributes: [], parameters: undefined, fields: undefined, thrown: undefined });
}

function giveUp(error: unknown): void {
  standardOutput("stderr").write(`${continued(showValue(error))}\n`, true);
  reportDropped("catching", "the sink could not log its own failure");
}

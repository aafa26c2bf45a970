import { LogRecord, type Renderer, type Sink } from "@logweave/core";
import { rebuildError } from "@logweave/core/bridge";
import { entryText, type standardOutput } from "@logweave/core/internal";

export function destinationSink(out: ReturnType<typeof standardOutput>, renderer: Renderer<string>): Sink {
  const head = renderer.getStreamHead?.() ?? renderer.getHead?.();
  if (head) out.write(head);
  return {
    log: (record) => out.write(entryText(renderer, record, out), (record.level?.value ?? 0) >= 1000, record.millis),
    flush: () => out.flush(),
  };
}

export function restoreRecord(line: string, _: object): LogRecord {
  const { time, level, logger, source, msg, err, ...fields } = JSON.parse(line);
  const thrown = err?.name ? rebuildError(err) : err;
  return new LogRecord(level, msg, { millis: Date.parse(time), loggerName: logger, source, fields, thrown });
}

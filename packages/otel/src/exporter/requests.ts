import type { LogRecordExporter, ReadableLogRecord } from "@opentelemetry/sdk-logs";
import type { Report } from "../protocol/thread.ts";
import { describe } from "./reasons.ts";

/** The characters of records in one request. Encoded, they stay well below the 20 MiB that collectors usually take. */
const MAX_CHARACTERS = 2 * 1024 * 1024;
const SUCCESS = 0;
const TOO_LARGE = 413;

type Result = Parameters<Parameters<LogRecordExporter["export"]>[1]>[0];

/** The outcome of one request. */
export type Settled = Extract<Report, { type: "settled" }>;

/**
 * The exporter, sending each batch in requests of a limited size, and reporting the outcome of each. When the collector
 * finds a request too large, the limit becomes half of that request. `sizes` has the length of each record to come.
 */
export function inLimitedRequests(
  exporter: LogRecordExporter,
  sizes: number[],
  report: (report: Settled) => void,
): LogRecordExporter {
  let limit = MAX_CHARACTERS;

  const send = (records: ReadableLogRecord[]): Promise<Result> =>
    new Promise<Result>((done) => exporter.export(records, done)).catch((error) => ({ code: 1, error }));

  async function sendAll(records: ReadableLogRecord[], lengths: number[]): Promise<Result> {
    let outcome: Result = { code: SUCCESS };
    for (let start = 0; start < records.length; ) {
      let [end, characters] = [start, 0];
      do characters += lengths[end++] ?? 0;
      while (end < records.length && characters + (lengths[end] ?? 0) <= limit);
      const count = end - start;
      const result = await send(records.slice(start, end));
      if (count > 1 && (result.error as { code?: unknown } | undefined)?.code === TOO_LARGE) {
        limit = characters / 2;
        continue;
      }
      if (result.code !== SUCCESS) outcome = result;
      const reason = result.code === SUCCESS ? undefined : describe(result.error ?? "the export failed");
      report({ type: "settled", count, characters, reason });
      start = end;
    }
    return outcome;
  }

  return {
    export: (records, done) => void sendAll(records, sizes.splice(0, records.length)).then(done),
    forceFlush: () => exporter.forceFlush(),
    shutdown: () => exporter.shutdown(),
  };
}

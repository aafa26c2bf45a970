import { LogRecord, type Sink, wrap } from "@logweave/core";

/**
 * Leaves out `pid` and `hostname` while both are those of the record before. pino and bunyan put them on every line,
 * where they would push the fields that matter onto a second row.
 */
export function withoutRepeatedProcess(sink: Sink): Sink {
  let pid: unknown;
  let hostname: unknown;
  return wrap(sink, (given) => {
    const record = given as LogRecord;
    const { fields } = record;
    const isRepeat =
      fields?.pid === pid && fields?.hostname === hostname && pid !== undefined && hostname !== undefined;
    // The summary of a request never has them, so it does not count as having named its process.
    if (!isRepeat) [pid, hostname] = (fields?.req ?? fields?.res) ? [] : [fields?.pid, fields?.hostname];
    if (!isRepeat || fields === undefined || Object.hasOwn(fields, "__proto__")) return sink.log(record);
    let others: Record<string, unknown> | undefined;
    for (const key in fields) {
      if (key === "pid" || key === "hostname") continue;
      others ??= {};
      others[key] = fields[key];
    }
    // Spelled out, since `record.with` would cost more than is saved.
    const { level, content, millis, loggerName, source, attributes, thrown, sequenceNumber } = record;
    sink.log(
      new LogRecord(level, content, { millis, loggerName, source, attributes, fields: others, thrown, sequenceNumber }),
    );
  });
}

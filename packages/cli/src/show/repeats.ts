import type { LogRecord } from "@logweave/core";
import type { Entry } from "./entry.ts";

/**
 * Gives each entry's record, without `pid` and `hostname` while both are those of the record before. pino and bunyan
 * put them on every line, where they would push the fields that matter onto a second row.
 */
export function withoutRepeatedProcess(): (entry: Entry) => LogRecord {
  let pid: unknown;
  let hostname: unknown;
  return (entry) => {
    const { fields } = entry;
    const isRepeat =
      fields?.pid === pid && fields?.hostname === hostname && pid !== undefined && hostname !== undefined;
    // The summary of a request never has them, so it does not count as having named its process.
    const isRequest = (fields?.req ?? fields?.res) !== undefined;
    if (!isRepeat) [pid, hostname] = isRequest ? [] : [fields?.pid, fields?.hostname];
    const isSummarised = typeof (fields?.res as { statusCode?: unknown } | null | undefined)?.statusCode === "number";
    if (!isRepeat || isSummarised || fields === undefined || Object.hasOwn(fields, "__proto__")) return entry.record;
    let others: Record<string, unknown> | undefined;
    for (const key in fields) {
      if (key === "pid" || key === "hostname") continue;
      others ??= {};
      others[key] = fields[key];
    }
    return entry.recordWith(others);
  };
}

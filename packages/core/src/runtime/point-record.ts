import { LogRecord } from "../record/log-record.ts";
import { tree } from "../tree/tree.ts";
import { preview } from "./preview.ts";
import { censorsOf } from "./secrets.ts";
import { type FunctionEntry, type LogPointEntry, type PointTable, ValueStyle } from "./table.ts";
import { attachable } from "./thrown.ts";

/** The clock for durations, in milliseconds. */
export const now = (): number => performance.now();

/** The record of a point that was passed with these values, such as `(main.js:9) ENTRY  args=(n=1)`. */
export function pointRecord(table: PointTable, point: LogPointEntry, loggerName: string, values: unknown[]): LogRecord {
  const [action, level, site, file, sourceLine, ...parts] = point;
  const [, sourceClass, sourceMethod] = table.sites[site] as FunctionEntry;
  const sourceFile = table.files[file];
  const censors = tree().censorOf === undefined ? [] : censorsOf(action, parts, values);
  let next = 0;
  const detail = parts
    .map((part) => (typeof part === "string" ? part : filled(part, values[next], censors[next++])))
    .join("");
  const text = `(${sourceFile}:${sourceLine}) ${detail === "" ? action : `${action.padEnd(6)} ${detail.trimStart()}`}`;
  const thrown = action === "THROW" || action === "CATCH" ? attachable(values[0]) : undefined;
  const start = parts.at(-1) === ValueStyle.START ? values.at(-1) : undefined;
  // A call that started while its file's points were off has no time.
  const fields = typeof start === "number" ? { durationMs: Math.round((now() - start) * 1000) / 1000 } : undefined;
  return new LogRecord(level, text, { loggerName, fields, sourceClass, sourceMethod, sourceFile, sourceLine, thrown });
}

function filled(slot: ValueStyle, value: unknown, censor: string | undefined): string {
  const show = (shown: unknown): string => censor ?? preview(shown);
  const isStatic = value === undefined || typeof value === "function";
  switch (slot) {
    case ValueStyle.RESULT:
      return value === undefined ? "" : ` => ${show(value)}`;
    case ValueStyle.RETURNED:
      return value === undefined ? "" : ` ${show(value)}`;
    case ValueStyle.TARGET_FIRST:
      return isStatic ? "" : `target=${show(value)}, `;
    case ValueStyle.TARGET_LAST:
      return isStatic ? "" : `, target=${show(value)}`;
    case ValueStyle.PLUS_ONE:
      return show(typeof value === "bigint" ? value + 1n : (value as number) + 1);
    case ValueStyle.MINUS_ONE:
      return show(typeof value === "bigint" ? value - 1n : (value as number) - 1);
    case ValueStyle.START:
      return "";
    default:
      return show(value);
  }
}

import { LogRecord } from "../record/log-record.ts";
import { tree } from "../tree/tree.ts";
import { preview } from "./preview.ts";
import { censorsOf } from "./secrets.ts";
import { type PointRow, type PointTable, type SiteRow, Slot } from "./table.ts";
import { attachable } from "./thrown.ts";

/** The clock for durations, in milliseconds. */
export const now = (): number => performance.now();

/** The record of a point that was passed with these values, such as `(main.js:9) ENTRY  args=(n=1)`. */
export function pointRecord(table: PointTable, point: PointRow, loggerName: string, values: unknown[]): LogRecord {
  const [action, level, site, file, sourceLine, ...parts] = point;
  const [, sourceClass, sourceMethod] = table.sites[site] as SiteRow;
  const sourceFile = table.files[file];
  const censors = tree().censorOf === undefined ? [] : censorsOf(action, parts, values);
  let next = 0;
  const detail = parts
    .map((part) => (typeof part === "string" ? part : filled(part, values[next], censors[next++])))
    .join("");
  const text = `(${sourceFile}:${sourceLine}) ${detail === "" ? action : `${action.padEnd(6)} ${detail.trimStart()}`}`;
  const thrown = action === "THROW" || action === "CATCH" ? attachable(values[0]) : undefined;
  const start = parts.at(-1) === Slot.START ? values.at(-1) : undefined;
  // A call that started while its file's points were off has no time.
  const fields = typeof start === "number" ? { durationMs: Math.round((now() - start) * 1000) / 1000 } : undefined;
  return new LogRecord(level, text, { loggerName, fields, sourceClass, sourceMethod, sourceFile, sourceLine, thrown });
}

function filled(slot: Slot, value: unknown, censor: string | undefined): string {
  const show = (shown: unknown): string => censor ?? preview(shown);
  const isStatic = value === undefined || typeof value === "function";
  switch (slot) {
    case Slot.RESULT:
      return value === undefined ? "" : ` => ${show(value)}`;
    case Slot.RETURNED:
      return value === undefined ? "" : ` ${show(value)}`;
    case Slot.TARGET_FIRST:
      return isStatic ? "" : `target=${show(value)}, `;
    case Slot.TARGET_LAST:
      return isStatic ? "" : `, target=${show(value)}`;
    case Slot.PLUS_ONE:
      return show(typeof value === "bigint" ? value + 1n : (value as number) + 1);
    case Slot.MINUS_ONE:
      return show(typeof value === "bigint" ? value - 1n : (value as number) - 1);
    case Slot.START:
      return "";
    default:
      return show(value);
  }
}

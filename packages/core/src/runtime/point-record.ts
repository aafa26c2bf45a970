import { LogRecord } from "../record/log-record.ts";
import { sketch } from "./sketch.ts";
import { type PointRow, type PointTable, type SiteRow, Slot } from "./table.ts";
import { attachable } from "./thrown.ts";

/** The record of a point that was passed with these values, such as `(main.js:9) ENTRY  args=(n=1)`. */
export function pointRecord(table: PointTable, point: PointRow, loggerName: string, values: unknown[]): LogRecord {
  const [action, level, site, file, sourceLine, ...parts] = point;
  const [, sourceClass, sourceMethod] = table.sites[site] as SiteRow;
  const sourceFile = table.files[file];
  let next = 0;
  const detail = parts.map((part) => (typeof part === "string" ? part : filled(part, values[next++]))).join("");
  const text = `(${sourceFile}:${sourceLine}) ${detail === "" ? action : `${action.padEnd(6)} ${detail.trimStart()}`}`;
  const thrown = action === "THROW" || action === "CATCH" ? attachable(values[0]) : undefined;
  return new LogRecord(level, text, { loggerName, sourceClass, sourceMethod, sourceFile, sourceLine, thrown });
}

function filled(slot: Slot, value: unknown): string {
  const isStatic = value === undefined || typeof value === "function";
  switch (slot) {
    case Slot.RESULT:
      return value === undefined ? "" : ` => ${sketch(value)}`;
    case Slot.RETURNED:
      return value === undefined ? "" : ` ${sketch(value)}`;
    case Slot.TARGET_FIRST:
      return isStatic ? "" : `target=${sketch(value)}, `;
    case Slot.TARGET_LAST:
      return isStatic ? "" : `, target=${sketch(value)}`;
    case Slot.PLUS_ONE:
      return sketch(typeof value === "bigint" ? value + 1n : (value as number) + 1);
    case Slot.MINUS_ONE:
      return sketch(typeof value === "bigint" ? value - 1n : (value as number) - 1);
    default:
      return sketch(value);
  }
}

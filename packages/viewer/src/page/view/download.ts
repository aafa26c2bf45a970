import type { Row } from "../model/row.ts";
import { element } from "./dom.ts";
import { formatDateTime } from "./time.ts";

/** How long the browser is given to begin saving. */
const SAVE_MILLIS = 60_000;
const MAX_NAME = 60;

/** The record's line in logweave's JSON format. */
export function jsonOf({ entry: { record, attributes } }: Row): string {
  return JSON.stringify(attributes?.length ? { ...record, attributes } : record);
}

/** Saves the records as JSON Lines, in a file that is named after the program and the time. */
export function download(rows: readonly Row[], program: string): void {
  const blob = new Blob([rows.map((row) => `${jsonOf(row)}\n`).join("")], { type: "application/x-ndjson" });
  const time = formatDateTime(Date.now()).slice(0, -4).replaceAll(":", "").replace(" ", "-");
  const stem = program
    .replace(/\.\w+$/, "")
    .replace(/[^\p{L}\d.]+/gu, "-")
    .slice(0, MAX_NAME);
  const link = element("a");
  link.href = URL.createObjectURL(blob);
  link.download = `${stem || "logweave"}-${time}.jsonl`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVE_MILLIS);
}

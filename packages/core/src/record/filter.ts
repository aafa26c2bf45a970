import { reasonOf, warn } from "../process/faults.ts";
import type { LogRecord } from "./log-record.ts";

/** Decides which records go on: a function, or an object as in Java. */
export type Filter =
  | ((record: LogRecord) => boolean)
  | {
      /** Whether the record goes on. */
      isLoggable(record: LogRecord): boolean;
    };

/** A filter that throws is reported, and lets the record through. */
export function passes(filter: Filter | null, record: LogRecord): boolean {
  if (filter === null) return true;
  try {
    return Boolean(typeof filter === "function" ? filter(record) : filter.isLoggable(record));
  } catch (error) {
    warn(`a filter failed: ${reasonOf(error)}`);
    return true;
  }
}

/** Checks an argument at set-up. */
export function requireFilter(filter: Filter | null | undefined, caller: string): Filter | null {
  if (filter === null || filter === undefined) return null;
  if (typeof filter === "function" || typeof filter.isLoggable === "function") return filter;
  throw new TypeError(`${caller} needs a filter: a function of a record, or an object with isLoggable(record)`);
}

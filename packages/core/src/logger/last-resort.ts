import type { Sink } from "../delivery/sink.ts";
import { host } from "../process/host.ts";
import type { LogRecord } from "../record/log-record.ts";
import { mainEntry } from "../record/main-entry.ts";
import type { Tree } from "../tree/tree.ts";
import { plainLine } from "./plain-line.ts";

const LAST_RESORT = Symbol.for("logweave.lastResort");

let stderr: Console | undefined;

function printPlain(record: LogRecord): void {
  const node = host();
  // A Console of its own ignores a closed pipe, and is not the one that the application may have replaced.
  stderr ??= node && new (node.getBuiltinModule("node:console").Console)(node.stderr);
  if (stderr) stderr.log(plainLine(record));
  else console.error(plainLine(record));
}

const sink = {
  [LAST_RESORT]: true,
  log: (record: LogRecord): void => (mainEntry().printUnconfigured ?? printPlain)(record),
};

/** Where records go that find no handler: to stderr, until the application configures logging. */
export function lastResort({ configured }: Tree): readonly Sink[] | undefined {
  return configured ? undefined : [sink];
}

/** Whether this is that sink, of any copy of this package. */
export function isLastResort(other: Sink): boolean {
  return LAST_RESORT in other;
}

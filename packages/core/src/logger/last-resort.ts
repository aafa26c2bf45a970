import type { Sink } from "../delivery/sink.ts";
import { host } from "../process/host.ts";
import type { LogRecord } from "../record/log-record.ts";
import { mainEntry } from "../record/main-entry.ts";
import type { Tree } from "../tree/tree.ts";
import { plainLine } from "./plain-line.ts";

const LAST_RESORT = Symbol.for("logweave.lastResort");

function printPlain(record: LogRecord): void {
  const [stderr, text] = [host()?.stderr, plainLine(record)];
  // A closed pipe ends the process, unless its error has a listener.
  if (stderr)
    stderr.write(`${text}\n`, (error) => error && !stderr.listenerCount("error") && stderr.once("error", () => {}));
  else console.error(text);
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

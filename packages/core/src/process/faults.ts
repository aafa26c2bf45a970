import { counted } from "../text/counted.ts";
import { singleLine } from "../text/terminal-text.ts";
import { redactText } from "./active-redaction.ts";
import { host } from "./host.ts";
import { shared } from "./shared.ts";

/** Distinct warnings after which no more are printed, so that a fault cannot flood stderr. */
const MAX_WARNINGS = 100;
const TALLY_MILLIS = 10_000;

interface Faults {
  readonly warned: Set<string>;
  /** Drops not yet reported, by where they happened. */
  readonly unreported: Map<string, number>;
  dropped: number;
}

const faults = (): Faults => shared<Faults>("faults", () => ({ warned: new Set(), unreported: new Map(), dropped: 0 }));

/** Straight to the descriptor: the fault may lie in the very sinks and bridges that stderr would lead to. */
function print(text: string): void {
  const line = `logweave: ${singleLine(redactText(text))}`;
  try {
    const node = host();
    if (node) node.getBuiltinModule("node:fs").writeSync(2, `${line}\n`);
    else console.error(line);
  } catch {
    // There is nowhere left to report to.
  }
}

/** The message of anything that was thrown. Never throws. */
export function reasonOf(thrown: unknown): string {
  try {
    return String((thrown as Error | undefined)?.message || thrown);
  } catch {
    return "an error that cannot be printed";
  }
}

/** Tells the user of a fault in logging itself: one line on stderr, once for each distinct text. */
export function warn(text: string): void {
  const { warned } = faults();
  if (warned.has(text) || warned.size >= MAX_WARNINGS) return;
  warned.add(text);
  print(text);
}

/** Counts lost records. The cause is reported at once, and the count within ten seconds or at exit. */
export function reportDropped(where: string, cause: unknown, count = 1): void {
  const state = faults();
  state.dropped += count;
  warn(`${where}: ${reasonOf(cause)}`);
  const first = state.unreported.size === 0;
  state.unreported.set(where, (state.unreported.get(where) ?? 0) + count);
  // Not through exit.ts, which would add to the size of the entry for libraries.
  const node = host();
  if ((node as { _exiting?: boolean } | undefined)?._exiting) tally();
  else if (first) {
    node?.off("exit", tally).prependListener("exit", tally);
    setTimeout(tally, TALLY_MILLIS).unref?.();
  }
}

function tally(): void {
  const { unreported } = faults();
  for (const [where, count] of unreported) print(`${where} dropped ${counted(count, "record")}`);
  unreported.clear();
}

/** How many records this thread has lost so far, in any sink. Each loss is also reported on stderr. */
export function droppedRecords(): number {
  return faults().dropped;
}

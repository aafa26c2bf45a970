import { patch, watchCopies } from "@logweave/core/bridge";
import { shared, withheldOutput } from "@logweave/core/internal";
import { kindOf } from "./appenders.ts";
import type { Appender, Copy, LoggingEvent } from "./shapes.ts";

/** An event as it reached a destination. */
export interface Arrival {
  readonly event: LoggingEvent;
  /** What the destination's layout makes of it. Left out for the basic and coloured ones, and where there is none. */
  readonly line?: () => string;
}

/**
 * Who gets an event: "files" and the network but not the console; only the "console"; or "none", when it goes through
 * just to see what filters and layouts make of it.
 */
export type Audience = "files" | "console" | "none";

/** One event's way through one appender and those behind it. */
export interface Passage {
  readonly event: LoggingEvent;
  readonly audience: Audience;
  /** How it reached stdout or stderr. */
  printed?: Arrival;
  /** How it reached anything else. */
  written?: Arrival;
}

/** With DEBUG set, appenders print lines like these, which quote even the events that they filter out. */
const OWN_DEBUG = /^(?:\S+Z | {2}\p{Cc}\[[\d;]+m)?(?:log4js|streamroller):\w+ /u;

let state: { current: Passage | undefined } | undefined;

function passages(): { current: Passage | undefined } {
  state ??= shared("log4js.passage", () => ({ current: undefined }));
  return state;
}

export const currentPassage = (): Passage | undefined => passages().current;

/** Runs an appender, and notes where the event went. */
export function pass(copy: Copy, appender: Appender, event: LoggingEvent, audience: Audience): Passage {
  const passage: Passage = { event, audience };
  const outer = passages().current;
  const kind = kindOf(appender);
  const silent = kind === "gate" || kind === "consoleGate" || kind === "file";
  const undo = !silent && kind !== "console" && hasSyncFiles(copy) ? watchSyncFiles(passage) : undefined;
  passages().current = passage;
  try {
    if (silent || audience === "console") appender(event);
    else withhold(passage, appender, event);
  } finally {
    passages().current = outer;
    undo?.();
  }
  return passage;
}

/** Runs an appender that may print, and notes that in the passage instead. */
export function withhold(passage: Passage, appender: Appender, event: LoggingEvent): void {
  const text = withheldOutput(() => appender(event), OWN_DEBUG);
  if (text !== undefined) passage.printed ??= { event, line: () => text };
}

// The rest is for files that were configured before binding, and so have no gate.

function hasSyncFiles({ appenders }: Copy): boolean {
  for (const appender of appenders.values()) {
    if (typeof appender === "function" && kindOf(appender) === "syncFile") return true;
  }
  return false;
}

function watchSyncFiles(passage: Passage): () => void {
  const fs = process.getBuiltinModule("node:fs");
  const writes = passage.audience === "files";
  const undos = [
    patch(fs, "appendFileSync", (append) => (file: string, text: string, ...rest: unknown[]) => {
      if (text !== "") passage.written ??= { event: passage.event, line: () => String(text) };
      if (writes) append.call(fs, file, text, ...rest);
    }),
  ];
  // The appender counts what it has not written, and would roll its backups away for it.
  if (!writes)
    for (const name of ["renameSync", "unlinkSync", "truncateSync"] as const)
      undos.push(patch(fs, name, () => () => {}));
  return () => {
    for (const undo of undos) undo();
  };
}

/** Watches the stream class behind the file, dateFile and multiFile appenders. */
export function watchFiles(onUnbind: (undo: () => void) => void): void {
  const found = (exports: unknown): void => {
    const prototype = (exports as { prototype?: { write(...values: unknown[]): boolean } })?.prototype;
    if (typeof prototype?.write !== "function") return;
    const undo = patch(
      prototype,
      "write",
      (write) =>
        function (this: unknown, text: unknown, ...rest: unknown[]): boolean {
          const passage = passages().current;
          if (passage !== undefined) passage.written ??= { event: passage.event, line: () => String(text) };
          return (passage !== undefined && passage.audience !== "files") || write.call(this, text, ...rest);
        },
    );
    onUnbind(undo);
  };
  onUnbind(watchCopies("lib/RollingFileWriteStream.js", found));
}

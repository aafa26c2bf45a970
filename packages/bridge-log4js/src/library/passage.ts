import { patch, shared, watchCopies, withheldOutput } from "@logweave/core/bridge";
import { kindOf } from "./appenders.ts";
import type { Appender, LoggingEvent } from "./shapes.ts";

/** One event's way through one appender and those behind it. */
export interface Passage {
  /** Files and the network get nothing: the event goes through only to see what filters and layouts make of it. */
  readonly dry: boolean;
  /** What it wrote on stdout and stderr. */
  printed?: string;
  /** What it wrote, or would have written, elsewhere. */
  written?: string;
  /** The event as it reached a destination that has no layout. */
  reached?: LoggingEvent;
}

let state: { current: Passage | undefined } | undefined;

function passages(): { current: Passage | undefined } {
  state ??= shared("log4js.passage", () => ({ current: undefined }));
  return state;
}

export const currentPassage = (): Passage | undefined => passages().current;

/** Runs an appender and notes where the event went. What it prints is held back, unless `print` is set. */
export function pass(
  appender: Appender,
  event: LoggingEvent,
  dry: boolean,
  syncFiles: boolean,
  print = false,
): Passage {
  const passage: Passage = { dry };
  const outer = passages().current;
  const kind = kindOf(appender);
  const undo = syncFiles && kind !== "console" && kind !== "file" ? watchSyncFiles(passage) : undefined;
  passages().current = passage;
  try {
    if (print || kind === "file" || kind === "syncFile") appender(event);
    else passage.printed = withheldOutput(() => appender(event));
  } finally {
    passages().current = outer;
    undo?.();
  }
  return passage;
}

function watchSyncFiles(passage: Passage): () => void {
  const fs = process.getBuiltinModule("node:fs");
  return patch(fs, "appendFileSync", (append) => (file: string, text: string, ...rest: unknown[]) => {
    if (text !== "") passage.written ??= String(text);
    if (!passage.dry) append.call(fs, file, text, ...rest);
  });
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
          if (passage !== undefined) passage.written ??= String(text);
          return passage?.dry || write.call(this, text, ...rest);
        },
    );
    onUnbind(undo);
  };
  onUnbind(watchCopies("lib/RollingFileWriteStream.js", found));
}

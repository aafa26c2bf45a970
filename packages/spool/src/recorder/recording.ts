import { closeSync, constants, existsSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { LogRecord } from "@logweave/core";
import { restoreRecord } from "@logweave/core/internal";
import { isClaimed } from "./claim.ts";
import { crashCopy, ForeignFileError, MAX_WRITERS, openRecording, readAll, shortReason, sibling } from "./files.ts";
import { payloadAt, scan } from "./scan.ts";

/** One writer's file. */
export interface RecordedFile {
  readonly path: string;
  /** How many intact records it has. */
  readonly records: number;
  /** How many records were skipped because they are torn or damaged. */
  readonly damaged: number;
  /** What became of its last writer. One that is `"recording"` may overwrite records while they are read. */
  readonly state: "closed" | "recording" | "crashed";
  /** The process id of its last writer. */
  readonly pid: number;
  /** The file that holds the ring as an earlier crash left it, if there is one. */
  readonly crashCopy: string | undefined;
}

/** The records of a flight recorder, oldest first, as they were when it was read. */
export interface Recording extends Iterable<LogRecord> {
  /** The file itself, then the numbered siblings of other writers. */
  readonly files: readonly RecordedFile[];
}

interface Part {
  readonly file: RecordedFile;
  records(): Iterator<LogRecord, undefined>;
}

/**
 * Reads a flight recorder's file and its numbered siblings, merged by time. It changes nothing, and may be used while
 * they are written. Throws if the file cannot be read or is of another kind.
 */
export function readRecording(file: string | URL): Recording {
  const name = file instanceof URL ? fileURLToPath(file) : file;
  if (typeof name !== "string" || name === "") throw new TypeError("readRecording needs the path of a file");
  const parts: Part[] = [];
  let path = name;
  try {
    const first = realpathSync(name);
    parts.push(readPart(first));
    for (let number = 1; number < MAX_WRITERS; number++) {
      path = sibling(first, number);
      try {
        if (existsSync(path)) parts.push(readPart(path));
      } catch (error) {
        if (!(error instanceof ForeignFileError)) throw error;
      }
    }
  } catch (cause) {
    throw new Error(`Cannot read ${path}: ${shortReason(cause)}`, { cause });
  }
  return { files: parts.map((part) => part.file), [Symbol.iterator]: () => merge(parts) };
}

function readPart(path: string): Part {
  const fd = openRecording(path, constants.O_RDONLY);
  let bytes: Buffer;
  try {
    bytes = readAll(fd);
  } finally {
    closeSync(fd);
  }
  const { frames, damaged, open, pid } = scan(bytes);
  const state = !open ? "closed" : isClaimed(path) ? "recording" : "crashed";
  const copy = existsSync(crashCopy(path)) ? crashCopy(path) : undefined;
  return {
    file: { path, records: frames.length, damaged, state, pid, crashCopy: copy },
    *records(): Generator<LogRecord, undefined> {
      for (const [sequenceNumber, offset] of frames.entries()) {
        yield restoreRecord(payloadAt(bytes, offset), { sequenceNumber, threadId: 0 });
      }
    },
  };
}

/** Each writer's own order is kept, whatever its clock did; a record without a time follows the one before it. */
function* merge(parts: Part[]): Generator<LogRecord> {
  const heads = parts.map((part) => part.records()).map((rest) => ({ rest, record: rest.next().value }));
  for (;;) {
    let first: (typeof heads)[number] | undefined;
    for (const head of heads) {
      if (head.record && (!first || (head.record.millis ?? 0) < (first.record?.millis ?? 0))) first = head;
    }
    if (!first?.record) return;
    yield first.record;
    first.record = first.rest.next().value;
  }
}

import { existsSync, fstatSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { clearInterval, setInterval } from "node:timers";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { JsonRenderer, LogRecord, type Sink } from "@logweave/core";
import { atExit, reportDropped, warn } from "@logweave/core/bridge";
import { asRecord, entryText, makeFolder, requireInteger, requireOptions } from "@logweave/core/internal";
import { readAll, shortReason } from "./files.ts";
import { ALIGNMENT, HEADER, MAX_SIZE, MIN_SIZE, STATE } from "./format.ts";
import { closeRing, openRing, type Ring } from "./open-ring.ts";
import { payloadAt, scan } from "./scan.ts";

/** Options of {@link flightRecorder}. */
export interface FlightRecorderOptions {
  /** The file's size in bytes, from 4 KiB to 1 GiB. Default: 8 MiB. */
  readonly size?: number;
  /** Set to false to use system calls, which are slower but safe where something may truncate the file. */
  readonly mapped?: boolean;
}

/** A sink that keeps the latest records in a file. */
export interface FlightRecorder extends Sink {
  /** The file in use: the one asked for, or a numbered sibling if another writer has that. */
  readonly file: string;
  /** Whether the file is mapped into memory, or written by system calls. */
  readonly backing: "mapped" | "file";
  /** Marks the recording as ended normally, and frees the file for another writer. */
  close(): void;
}

const WATCH_MILLIS = 1000;
/** Characters that are kept of a record too large for the ring. */
const EXCERPT = 500;

/**
 * Keeps the latest records in a ring in a file. A record is safe from SIGKILL as soon as `log` returns.
 * Give it a level of its own with `tap(recorder, Level.FINEST)`. Throws if the file is of another kind, or has no room.
 */
export function flightRecorder(file: string | URL, options: FlightRecorderOptions = {}): FlightRecorder {
  const name = file instanceof URL ? fileURLToPath(file) : file;
  if (typeof name !== "string" || name === "") throw new TypeError("flightRecorder needs the path of a file");
  if ("level" in Object(options)) throw new TypeError("flightRecorder takes its level from tap(recorder, level)");
  const { size = 8 * 1024 * 1024 } = requireOptions(options, "flightRecorder", ["size", "mapped"]);
  requireInteger(size, "A flight recorder's size in bytes", MIN_SIZE, MAX_SIZE);
  // A worker can be terminated without notice, and its mapping would stay, with the lock, as long as the process.
  const mapped = options.mapped !== false && isMainThread;
  const path = resolve(name);
  const open = (): Ring => {
    try {
      if (!existsSync(dirname(path))) makeFolder(dirname(path));
      return openRing(realPath(path), size - (size % ALIGNMENT), mapped);
    } catch (cause) {
      throw new Error(`Cannot record to ${path}: ${shortReason(cause)}`, { cause });
    }
  };

  let ring = open();
  let closed = false;
  const renderer = new JsonRenderer();
  const guarded = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      warn(`${ring.path}: ${shortReason(error)}`);
    }
  };

  /** A deleted file lives on while it is open, so all its records can move to a new one. */
  function replaceIfDeleted(): void {
    const old = ring;
    if (fstatSync(old.fd).nlink > 0) return;
    rmSync(old.lockFile, { force: true });
    ring = open();
    const bytes = readAll(old.fd);
    closeRing(old);
    for (const offset of scan(bytes).frames) ring.writer.append(payloadAt(bytes, offset));
  }

  /** The ring stays open for what later exit listeners log. A failing exit counts as a crash. */
  function onExit(): void {
    guarded(replaceIfDeleted);
    guarded(() => {
      if (!Number(process.exitCode ?? 0)) ring.writer.setHeader(HEADER.state, STATE.closed);
      // The lock file is needed to the very end only without the kernel's lock; a worker's could outlast it.
      if (ring.locked || !isMainThread) rmSync(ring.lockFile, { force: true });
    });
  }

  const watch = setInterval(guarded, WATCH_MILLIS, replaceIfDeleted).unref();
  const cancelAtExit = atExit(onExit);

  return {
    get file() {
      return ring.path;
    },
    get backing() {
      return ring.storage.bytes ? "mapped" : "file";
    },
    log(given) {
      const record = asRecord(given);
      const text = entryText(renderer, record);
      if (closed) return reportDropped(ring.path, "logged to after it was closed");
      try {
        if (ring.writer.append(text)) return;
        const fields = { bytes: Buffer.byteLength(text), start: text.slice(0, EXCERPT) };
        const { level, millis } = record;
        ring.writer.append(entryText(renderer, new LogRecord(level, "[cut: too large]", { millis, fields })));
        reportDropped(ring.path, "a record is larger than the whole flight recorder");
      } catch (error) {
        reportDropped(ring.path, error);
      }
    },
    close() {
      if (closed) return;
      closed = true;
      clearInterval(watch);
      cancelAtExit();
      guarded(replaceIfDeleted);
      guarded(() => closeRing(ring));
    },
  };
}

/** Every name of one file must lead to the same lock files and siblings. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
}

import { sleep } from "../process/atomics.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { tryLock } from "./file-lock.ts";
import { FileOutput, type OpenOptions } from "./file-output.ts";
import { Day, shiftGenerations } from "./rotation.ts";
import { identityOf, statOf } from "./stat.ts";

/** A batch is at most this share of the size limit, so that files are nearly full when they rotate. */
const BATCHES_PER_FILE = 16;
/** How long a write waits for another process to finish rotating. */
const LOCK_WAIT_MILLIS = 200;
/** How long writing goes on in the present file after an attempt to rotate has failed. */
const RETRY_MILLIS = 1000;

const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

/**
 * A file that is renamed to PATH.1, as that is to PATH.2, when it is full or its day is over. Any number of processes
 * may share it: each looks at the path before every write, and a lock lets one of them rotate. A write that crosses
 * a rotation lands at the end of PATH.1.
 */
export class RotatingFile extends FileOutput {
  /** Gives the text with which a file ends. Nothing is rotated until this is set. */
  onRotate: (() => string) | undefined;
  readonly #limit: number | "daily";
  readonly #keep: number;
  #day: Day;
  #failedAt = 0;

  /** Throws if the file cannot be opened, or is not one that can be renamed. */
  constructor(path: string, options: OpenOptions, limit: number | "daily", keep: number) {
    super(regularFile(path), options);
    this.#limit = limit;
    this.#keep = keep;
    this.#day = this.#dayOfFile();
    if (limit !== "daily") this.batchSize = Math.min(this.batchSize, Math.ceil(limit / BATCHES_PER_FILE));
  }

  protected override beforeWrite(): void {
    try {
      // The rest of a half-written line belongs in the same file.
      if (this.queue.shared.lagging[0] === 1) super.beforeWrite();
      else if (this.#isDue() && Math.abs(Date.now() - this.#failedAt) >= RETRY_MILLIS) this.#rotateInTurn();
    } catch (error) {
      this.#failedAt = Date.now();
      warn(`${this.path} cannot be rotated: ${reasonOf(error)}`);
    }
  }

  /** Moves on to the file that is now at the path, and tells whether the waiting bytes belong in yet another. */
  #isDue(): boolean {
    let stats = statOf(this.path);
    if (identityOf(stats) !== this.identity) {
      this.reopen(undefined, this.#mode());
      this.#day = this.#dayOfFile();
      stats = statOf(this.fd);
    }
    const size = Number(stats?.size ?? 0);
    if (size === 0 && this.#day.over) this.#day = new Day();
    if (size === 0 || this.onRotate === undefined) return false;
    return this.#limit === "daily" ? this.#day.over : size + this.queue.size > this.#limit;
  }

  #rotateInTurn(): void {
    for (let waited = 0; this.#isDue(); waited++) {
      const unlock = tryLock(`${this.path}.lck`);
      if (unlock !== undefined) {
        try {
          if (this.#isDue()) this.#rotate();
        } finally {
          unlock();
        }
        return;
      }
      if (waited >= LOCK_WAIT_MILLIS) {
        this.#failedAt = Date.now();
        return;
      }
      sleep(1);
    }
  }

  #rotate(): void {
    const pathOf = (generation: number): string => (generation === 0 ? this.path : `${this.path}.${generation}`);
    let free = 1;
    while (free < this.#keep && fs().existsSync(pathOf(free))) free++;
    shiftGenerations(pathOf, free + 1);
    this.reopen(this.onRotate?.(), this.#mode());
    this.#day = new Day();
    // These are left from a run that kept more.
    for (let extra = this.#keep + 1; free === this.#keep && fs().existsSync(pathOf(extra)); extra++) {
      fs().rmSync(pathOf(extra));
    }
  }

  /** A new file is no more open to others than the last one. */
  #mode(): number {
    return Number(statOf(this.fd)?.mode ?? 0o666) & 0o777;
  }

  #dayOfFile(): Day {
    const stats = statOf(this.fd);
    return new Day(stats?.size ? Number(stats.mtimeMs) : undefined);
  }
}

/** It is the file that is rotated, and never a link to it, such as /dev/stdout. */
function regularFile(path: string): string {
  const stats = statOf(path);
  if (stats === undefined) return path;
  if (!stats.isFile()) throw new Error(`Cannot rotate ${path}: it is not a regular file`);
  return fs().realpathSync.native(path);
}

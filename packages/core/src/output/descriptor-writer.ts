import { sleep } from "../process/atomics.ts";
import { atExit, isExiting } from "../process/exit.ts";
import { reasonOf, reportDropped, warn } from "../process/faults.ts";
import { MAX_BACKLOG, PATIENCE_MILLIS } from "./destination.ts";
import type { OutputQueue } from "./output-queue.ts";
import { noteUnflushed } from "./unflushed.ts";

const NEWLINE = 10;
/** How long records are dropped without another try, once a full backlog has not moved. */
const REFUSAL_MILLIS = 2;

/**
 * Empties a queue into its descriptor. What a slow reader or a full disk does not take stays there, as the backlog.
 * The application is held up only when the backlog is full or the process exits, and only while the reader moves.
 */
export class DescriptorWriter {
  /** Hears of each write that fails. */
  onFault = (error: unknown): void => warn(`${this.#name}: ${reasonOf(error)}`);
  readerGone = false;
  readonly #queue: OutputQueue;
  readonly #name: string;
  /** Why the last write fell short; undefined when a reader is merely slow. */
  #fault: unknown;
  /** Whether the reader has used up our patience, and taken nothing since. */
  #stalled = false;
  /** The backlog that the last attempt left. */
  #backlog = 0;
  #refusedAt = 0;
  #retry: NodeJS.Timeout | undefined;
  #cancelAtExit: (() => void) | undefined;
  #waiting: (() => void)[] = [];

  constructor(queue: OutputQueue, name: string) {
    this.#queue = queue;
    this.#name = name;
  }

  /** Whether the backlog is so large that new records have to pass `admit`. */
  get full(): boolean {
    return this.#backlog > MAX_BACKLOG;
  }

  /** Waits for room in a full backlog. If none comes, the bytes are counted as dropped, and the result is false. */
  admit(bytes: Uint8Array): boolean {
    // A write that fails costs far more than a record, so it is not tried for each.
    if (this.full && Math.abs(Date.now() - this.#refusedAt) >= REFUSAL_MILLIS) {
      this.attempt();
      if (this.full) this.waitUntil(MAX_BACKLOG / 2);
      if (this.full) this.#refusedAt = Date.now();
    }
    if (this.full) this.#drop(bytes);
    return !this.full;
  }

  /** Writes what the descriptor takes now, and sees to it that the rest follows. */
  send(): void {
    this.attempt();
    if (this.#backlog === 0) return;
    if (isExiting()) this.finish();
    else {
      this.#queue.armWriterThread();
      this.#retryLater();
    }
  }

  /** A promise while a slow reader has yet to take something. */
  drained(): void | Promise<void> {
    if (this.#backlog === 0) return;
    if (this.#fault === undefined) return new Promise((done) => this.#waiting.push(done));
    noteUnflushed();
  }

  /** Writes the backlog now, or gives it up. */
  finish(): void {
    this.waitUntil(0);
    if (this.#queue.size > 0) this.#drop(this.#queue.take());
    this.attempt();
  }

  /** Writes what the descriptor takes now. True if it took anything. */
  attempt(): boolean {
    const queue = this.#queue;
    const before = queue.size;
    const error = queue.end === 0 || this.readerGone ? undefined : queue.writeOut();
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    // A reader that leaves, as `head` does, has seen all that it wants.
    this.readerGone ||= code === "EPIPE" || code === "EOF" || code === "ECONNRESET";
    if (this.readerGone) queue.take();
    this.#fault = this.readerGone || code === "EAGAIN" ? undefined : error;
    // The writer thread may have written some since the last attempt.
    const moved = queue.size < Math.max(before, this.#backlog);
    this.#backlog = queue.size;
    if (moved) this.#stalled = false;
    if (this.#fault !== undefined) this.onFault(error);
    if (this.#backlog === 0 && this.#cancelAtExit !== undefined) this.#caughtUp();
    return moved;
  }

  /** Blocks until the backlog is down to `target` bytes, unless the reader has stopped or the fault is no reader's. */
  waitUntil(target: number): void {
    for (let idle = 0; this.#queue.size > target; ) {
      if (this.attempt()) idle = 0;
      else if (this.#fault !== undefined || this.#stalled) return;
      else {
        const pause = Math.min(0.1 + idle / 4, 20);
        sleep(pause);
        idle += pause;
        this.#stalled = idle >= PATIENCE_MILLIS;
      }
    }
    this.#backlog = this.#queue.size;
  }

  #caughtUp(): void {
    process.getBuiltinModule("node:timers").clearTimeout(this.#retry);
    this.#retry = undefined;
    this.#cancelAtExit?.();
    this.#cancelAtExit = undefined;
    for (const done of this.#waiting.splice(0)) done();
  }

  #retryLater(delay = 1): void {
    this.#cancelAtExit ??= atExit(() => this.finish());
    if (this.#retry !== undefined) return;
    this.#retry = process.getBuiltinModule("node:timers").setTimeout(() => {
      this.#retry = undefined;
      const moved = this.attempt();
      if (this.#backlog > 0) this.#retryLater(moved ? 1 : Math.min(delay * 2, 100));
    }, delay);
    // Like Node's own output, ours waits for a slow reader. A full disk must not keep the process alive.
    if (this.#fault !== undefined) this.#retry.unref();
  }

  #drop(bytes: Uint8Array): void {
    reportDropped(this.#name, this.#fault ?? "the reader has stopped reading", countLines(bytes));
  }
}

/** The number of records that lost bytes are reported as. */
export function countLines(bytes: Uint8Array): number {
  let lines = 0;
  for (let at = bytes.indexOf(NEWLINE); at !== -1; at = bytes.indexOf(NEWLINE, at + 1)) lines++;
  return Math.max(lines, 1);
}

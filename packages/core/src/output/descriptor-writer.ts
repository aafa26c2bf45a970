import { atExit, isExiting } from "../process/exit.ts";
import { reasonOf, reportDropped, warn } from "../process/faults.ts";
import { MAX_BACKLOG } from "./destination.ts";
import { noteHolding } from "./holding.ts";

/** How long a reader may take nothing before we stop waiting for it. */
const PATIENCE_MILLIS = 10_000;
/** The most that POSIX writes to a pipe in one piece, so that lines of several processes never mix. */
const PIPE_BUF = 4096;
const NEWLINE = 10;

/**
 * Writes bytes to a descriptor, in order. What a slow reader or a full disk does not take waits in a backlog.
 * The application is held up only when the backlog is full or the process exits, and only while the reader moves.
 */
export class DescriptorWriter {
  fd: number;
  /** Hears of each write that fails. */
  onFault = (error: unknown): void => warn(`${this.#name}: ${reasonOf(error)}`);
  readerGone = false;
  readonly #fs = process.getBuiltinModule("node:fs");
  readonly #name: string;
  readonly #piped: boolean;
  readonly #backlog: Uint8Array[] = [];
  #backlogBytes = 0;
  /** Why the last write fell short; undefined when a reader is merely slow. */
  #fault: unknown;
  #stalled = false;
  #retry: NodeJS.Timeout | undefined;
  #cancelAtExit: (() => void) | undefined;
  #waiting: (() => void)[] = [];

  constructor(fd: number, name: string, piped: boolean) {
    this.fd = fd;
    this.#name = name;
    this.#piped = piped;
  }

  /** The bytes are not kept, so the caller may reuse them. */
  write(bytes: Uint8Array): void {
    if (this.#backlogBytes > 0) this.#drain();
    if (this.#backlogBytes > MAX_BACKLOG) this.#await(MAX_BACKLOG / 2);
    if (this.#backlogBytes > MAX_BACKLOG) {
      this.#drop([bytes]);
      return;
    }
    const written = this.#backlogBytes > 0 ? 0 : this.#attempt(bytes);
    if (written === bytes.length) return;
    this.#backlog.push(new Uint8Array(bytes.subarray(written)));
    this.#backlogBytes += bytes.length - written;
    if (isExiting()) this.finish();
    else this.#retryLater();
  }

  /** A promise while a slow reader has yet to take something. */
  drained(): void | Promise<void> {
    this.#drain();
    if (this.#backlogBytes === 0) return;
    if (this.#fault === undefined) return new Promise((done) => this.#waiting.push(done));
    noteHolding();
  }

  /** Writes the backlog now, or gives it up. */
  finish(): void {
    this.#await(0);
    if (this.#backlogBytes > 0) this.#drop(this.#backlog.splice(0));
    this.#backlogBytes = 0;
    this.#drain();
  }

  /** Returns how many bytes the descriptor took. */
  #attempt(bytes: Uint8Array): number {
    let done = 0;
    try {
      while (done < bytes.length && !this.readerGone) {
        done += this.#fs.writeSync(this.fd, bytes, done, this.#pieceEnd(bytes, done) - done);
        this.#stalled = false;
      }
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that leaves, as `head` does, has seen all that it wants.
      this.readerGone = code === "EPIPE" || code === "EOF" || code === "ECONNRESET";
      this.#fault = this.readerGone || code === "EAGAIN" ? undefined : error;
      if (this.#fault !== undefined) this.onFault(error);
    }
    return this.readerGone ? bytes.length : done;
  }

  #pieceEnd(bytes: Uint8Array, start: number): number {
    if (!this.#piped || bytes.length - start <= PIPE_BUF) return bytes.length;
    const lastLineEnd = bytes.lastIndexOf(NEWLINE, start + PIPE_BUF - 1) + 1;
    return lastLineEnd > start ? lastLineEnd : bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
  }

  #drain(): void {
    for (let first = this.#backlog[0]; first !== undefined; first = this.#backlog[0]) {
      const written = this.#attempt(first);
      this.#backlogBytes -= written;
      if (written < first.length) {
        this.#backlog[0] = first.subarray(written);
        return;
      }
      this.#backlog.shift();
    }
    clearTimeout(this.#retry);
    this.#retry = undefined;
    this.#cancelAtExit?.();
    this.#cancelAtExit = undefined;
    for (const done of this.#waiting.splice(0)) done();
  }

  /** Blocks until the backlog is down to `target` bytes, unless the reader has stopped or the fault is no reader's. */
  #await(target: number): void {
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    for (let idle = 0; this.#backlogBytes > target; ) {
      const before = this.#backlogBytes;
      this.#drain();
      if (this.#backlogBytes < before) idle = 0;
      else if (this.#fault !== undefined || this.#stalled) return;
      else {
        const pause = Math.min(0.1 + idle / 4, 20);
        Atomics.wait(sleeper, 0, 0, pause);
        idle += pause;
        this.#stalled = idle >= PATIENCE_MILLIS;
      }
    }
  }

  #retryLater(delay = 1): void {
    this.#cancelAtExit ??= atExit(() => this.finish());
    if (this.#retry !== undefined) return;
    this.#retry = process.getBuiltinModule("node:timers").setTimeout(() => {
      this.#retry = undefined;
      const before = this.#backlogBytes;
      this.#drain();
      if (this.#backlogBytes > 0) this.#retryLater(this.#backlogBytes < before ? 1 : Math.min(delay * 2, 100));
    }, delay);
    // Like Node's own output, ours waits for a slow reader. A full disk must not keep the process alive.
    if (this.#fault !== undefined) this.#retry.unref();
  }

  #drop(pieces: Uint8Array[]): void {
    let lines = 0;
    for (const bytes of pieces) for (let at = 0; at < bytes.length; at++) if (bytes[at] === NEWLINE) lines++;
    reportDropped(this.#name, this.#fault ?? "the reader has stopped reading", Math.max(lines, 1));
  }
}

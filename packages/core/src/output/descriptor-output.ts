import { atExit, byEndOfTurn } from "../process/exit.ts";
import { reportDropped } from "../process/faults.ts";
import { currentThreadId } from "../process/host.ts";
import { DescriptorWriter } from "./descriptor-writer.ts";
import type { Destination } from "./destination.ts";
import { statOf } from "./stat.ts";

/** Characters in a full batch: large enough to make the system call negligible, small enough to stay in cache. */
const BATCH = 32 * 1024;

/**
 * Batching pays only when records come fast, and what waits in a batch is lost to a signal. So records are written at
 * once while credit lasts: this many in a burst, and one more for each millisecond that passes.
 */
const BURST = 32;
/** A batch this old is written with the next record, even while synchronous work keeps the turn from ending. */
const MAX_AGE_MILLIS = 50;

/** Reused for encoding. A character takes at most three bytes, and a batch overshoots by its last record. */
let scratch: Buffer | undefined;

/** Batches text for a descriptor. It is written when the batch is full, by the end of the turn, and at exit. */
export class DescriptorOutput implements Destination {
  readonly terminal: boolean;
  protected readonly writer: DescriptorWriter;
  readonly #name: string;
  readonly #encoding: BufferEncoding;
  /** A person watches a terminal, and a worker can be stopped without any warning: neither waits for a batch. */
  #immediate: boolean;
  #closed = false;
  #text = "";
  #credit = BURST;
  /** When the present batch, or the last one, began. */
  #begun = 0;
  #lone = false;
  readonly #endTurn = (): void => {
    // A record that stayed alone gained nothing by waiting, and those of the next turns are likely to be alone too.
    if (this.#lone && this.#text !== "") this.#credit = BURST;
    this.writeBatch();
  };

  constructor(fd: number, name: string, encoding: BufferEncoding = "utf8") {
    const kind = statOf(fd);
    this.terminal = kind?.isCharacterDevice() === true && process.getBuiltinModule("node:tty").isatty(fd);
    this.writer = new DescriptorWriter(fd, name, kind !== undefined && (kind.isFIFO() || kind.isSocket()));
    this.#name = name;
    this.#encoding = encoding;
    this.#immediate = this.terminal || currentThreadId() !== 0;
    // Listens for the end of the process from now on, rather than from the first record, which may come too late.
    atExit(this.#endTurn)();
  }

  write(text: string, urgent = false, millis = 0): void {
    const first = this.#text === "";
    this.#text += text;
    this.#lone = first;
    const due = first ? this.#spendCredit() : millis - this.#begun >= MAX_AGE_MILLIS;
    if (due || urgent || this.#immediate || this.#text.length >= BATCH) this.writeBatch();
    else if (first) byEndOfTurn(this.#endTurn);
  }

  #spendCredit(): boolean {
    const now = Date.now();
    this.#credit = Math.min(BURST, this.#credit + Math.abs(now - this.#begun));
    this.#begun = now;
    if (this.#credit < 1) return false;
    this.#credit--;
    return true;
  }

  /** Whether the reader of a pipe has closed it. */
  get readerGone(): boolean {
    return this.writer.readerGone;
  }

  writeBytes(bytes: Uint8Array): void {
    this.writeBatch();
    if (this.#closed) reportDropped(this.#name, "logged to after it was closed");
    else {
      this.beforeWrite();
      this.writer.write(bytes);
    }
  }

  flush(): void | Promise<void> {
    this.writeBatch();
    return this.writer.drained();
  }

  /** Writes what is left. The descriptor is its opener's to close. */
  close(): void {
    this.writeBatch();
    this.writer.finish();
    this.#closed = true;
    this.#immediate = true;
  }

  /** Runs before each batch is written. */
  protected beforeWrite(): void {}

  protected writeBatch(): void {
    if (this.#text === "") return;
    if (!this.#closed) this.beforeWrite();
    const text = this.#text;
    this.#text = "";
    if (this.#closed) reportDropped(this.#name, "logged to after it was closed");
    else if (text.length > 2 * BATCH) this.writer.write(Buffer.from(text, this.#encoding));
    else {
      scratch ??= Buffer.allocUnsafeSlow(3 * 2 * BATCH);
      this.writer.write(scratch.subarray(0, scratch.write(text, this.#encoding)));
    }
  }
}

import { atExit, byEndOfTurn } from "../process/exit.ts";
import { reportDropped } from "../process/faults.ts";
import { ByteBuffer } from "./byte-buffer.ts";
import { describe } from "./descriptor.ts";
import { DescriptorWriter } from "./descriptor-writer.ts";
import type { Destination, TextSlot } from "./destination.ts";
import { OutputQueue } from "./output-queue.ts";

/** Bytes in a full batch: enough to make the system call negligible, few enough to stay in the processor's cache. */
const BATCH = 64 * 1024;
/**
 * Batching pays only when records come fast, and what waits in a batch is lost to a signal. So records are written at
 * once while credit lasts: this many in a burst, and a few more for each millisecond that passes.
 */
const BURST = 1000;
const CREDIT_PER_MILLI = 2;
/** A batch of one record gained nothing by waiting. A run of them earns twice the credit each time, up to this. */
const MAX_BONUS = 256;
/** A batch this old is written with the next record, so that `beforeWrite` also runs during long synchronous work. */
const MAX_AGE_MILLIS = 10;

/**
 * Writes records to a descriptor: each at once, or during a long burst in batches. A batch is written when it is full,
 * by the end of the turn, and at exit; failing those, by the writer thread. Without that thread nothing is batched.
 */
export class DescriptorOutput implements Destination {
  readonly terminal: boolean;
  protected readonly queue: OutputQueue;
  protected readonly writer: DescriptorWriter;
  protected batchSize: number = BATCH;
  readonly #name: string;
  /** Undefined for UTF-8. */
  readonly #encoding: BufferEncoding | undefined;
  /** A view of the queue's memory, for renderers to write into. */
  #line: ByteBuffer;
  /** Where the line that is being rendered starts; -1 between lines. */
  #lineStart = -1;
  #closed = false;
  #credit = BURST;
  #bonus = 0;
  /** Records in the present batch. */
  #batched = 0;
  /** When the present batch, or the last one, began. */
  #begun = 0;
  /** The queue's `end` at which the present batch is full. */
  #batchEnd = 0;
  readonly #endTurn = (): void => {
    if (this.#batched === 0) return;
    this.#bonus = this.#batched === 1 ? Math.min(2 * this.#bonus || 1, MAX_BONUS) : 0;
    this.#credit += this.#bonus;
    this.writeBatch();
  };

  constructor(fd: number, name: string, encoding: BufferEncoding = "utf8") {
    const descriptor = describe(fd);
    this.terminal = descriptor.terminal;
    this.queue = new OutputQueue(descriptor);
    this.writer = new DescriptorWriter(this.queue, name);
    this.#name = name;
    this.#encoding = /^utf-?8$/i.test(encoding) ? undefined : encoding;
    this.#line = new ByteBuffer(this.queue.shared.bytes);
    // Listens for the end of the process from now on, rather than from the first record, which may come too late.
    atExit(this.#endTurn)();
  }

  /** Whether the reader of a pipe has closed it. */
  get readerGone(): boolean {
    return this.writer.readerGone;
  }

  /** Goes on with a burst that began in another output, such as the file before a rotation. */
  continueFrom(earlier: DescriptorOutput): void {
    this.#credit = earlier.#credit;
    this.#begun = earlier.#begun;
  }

  beginLine(): ByteBuffer | undefined {
    if (this.#lineStart >= 0 || this.#closed || this.#encoding !== undefined || this.writer.full) return undefined;
    this.#lineStart = this.#line.length = this.queue.end;
    return this.#line;
  }

  endLine(urgent: boolean, millis: number): number {
    const line = this.#line;
    const start = this.#lineStart;
    const length = line.length - start;
    this.#lineStart = -1;
    if (line.moved) {
      const bytes = line.bytes.subarray(start, line.length);
      this.#line = new ByteBuffer(this.queue.shared.bytes);
      if (length > 0) this.append(bytes, urgent, millis);
    } else if (length > 0) {
      this.queue.publish(line.length);
      this.#added(urgent, millis);
    }
    return length;
  }

  write(text: string, urgent = false, millis = 0): void {
    // A long text would have the line reserve three times its size.
    const line = text.length < BATCH / 2 ? this.beginLine() : undefined;
    if (line === undefined) this.append(Buffer.from(text, this.#encoding), urgent, millis);
    else {
      line.writeText(text);
      this.endLine(urgent, millis);
    }
  }

  writeBytes(bytes: Uint8Array): void {
    this.append(bytes, false, 0);
  }

  standby(waitMillis: number): TextSlot | undefined {
    const { queue } = this;
    const slot = queue.newSlot(waitMillis);
    return {
      fill: (text) => {
        const bytes = Buffer.from(text, this.#encoding);
        // The other thread writes to the descriptor as it is, so a file is followed or rotated now.
        this.beforeWrite();
        queue.locked(() => slot.fill(bytes));
        queue.armWriterThread();
      },
      withdraw: () => queue.locked(() => slot.withdraw()),
    };
  }

  flush(): void | Promise<void> {
    this.writeBatch();
    return this.writer.drained();
  }

  /** Writes what is left. The descriptor is its opener's to close. */
  close(): void | Promise<void> {
    this.writeBatch();
    this.writer.finish();
    this.queue.close();
    this.#closed = true;
  }

  /** Runs before each write. */
  protected beforeWrite(): void {}

  protected send(): void {
    this.writer.send();
  }

  protected writeBatch(): void {
    this.#setLineAside();
    this.#batched = 0;
    if (this.queue.end > 0) this.beforeWrite();
    if (!this.#closed) this.send();
  }

  /** A getter may log, flush or exit while its record is half rendered. That record then finishes in other memory. */
  #setLineAside(): void {
    if (this.#lineStart >= 0 && !this.#line.moved) this.#line.move();
  }

  protected append(bytes: Uint8Array, urgent: boolean, millis: number): void {
    this.#setLineAside();
    try {
      if (this.#closed) throw new Error("logged to after it was closed");
      if (!this.writer.admit(bytes)) return;
      const { shared } = this.queue;
      this.queue.append(bytes);
      if (this.queue.shared !== shared && this.#lineStart < 0) this.#line = new ByteBuffer(this.queue.shared.bytes);
    } catch (error) {
      reportDropped(this.#name, error);
      return;
    }
    this.#added(urgent, millis);
  }

  #added(urgent: boolean, millis: number): void {
    if (this.#batched++ === 0) this.#beginBatch(urgent);
    else if (urgent || this.queue.end >= this.#batchEnd || millis - this.#begun >= MAX_AGE_MILLIS) this.writeBatch();
  }

  #beginBatch(urgent: boolean): void {
    const now = Date.now();
    this.#credit = Math.min(BURST, this.#credit + CREDIT_PER_MILLI * Math.abs(now - this.#begun));
    this.#begun = now;
    const hasCredit = this.#credit >= 1;
    if (hasCredit) this.#credit--;
    // A person watches a terminal.
    if (hasCredit || urgent || this.terminal || !this.queue.armWriterThread()) this.writeBatch();
    else {
      this.#batchEnd = this.queue.end + this.batchSize;
      byEndOfTurn(this.#endTurn);
    }
  }
}

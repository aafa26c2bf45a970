const BATCH_BYTES = 32 * 1024;

/** Whole records, which leave the buffer together. */
export interface Batch {
  readonly records: Uint8Array[];
  bytes: number;
}

/** Encoded records that wait for a connection, in order, up to a size. */
export class SendBuffer {
  readonly #size: number;
  readonly #batches: Batch[] = [];
  /** The last batch, while it may still grow. */
  #open: Batch | undefined;
  #bytes = 0;

  constructor(size: number) {
    this.#size = size;
  }

  get empty(): boolean {
    return this.#batches.length === 0;
  }

  /** False if the record does not fit. */
  add(record: Uint8Array): boolean {
    if (this.#bytes + record.length > this.#size) return false;
    if (this.#open === undefined || this.#open.bytes >= BATCH_BYTES) {
      this.#open = { records: [], bytes: 0 };
      this.#batches.push(this.#open);
    }
    this.#open.records.push(record);
    this.#open.bytes += record.length;
    this.#bytes += record.length;
    return true;
  }

  /** The oldest batch. It stays here, unchanged, until it is removed. */
  next(): Batch | undefined {
    if (this.#batches[0] === this.#open) this.#open = undefined;
    return this.#batches[0];
  }

  /** False if it was removed before. */
  remove(batch: Batch | undefined): boolean {
    if (batch === undefined || batch !== this.#batches[0]) return false;
    this.#batches.shift();
    this.#bytes -= batch.bytes;
    return true;
  }

  /** Returns how many records there were. */
  clear(): number {
    this.#open = undefined;
    this.#bytes = 0;
    return this.#batches.splice(0).reduce((sum, batch) => sum + batch.records.length, 0);
  }
}

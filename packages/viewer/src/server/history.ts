import { MAX_HISTORY_SIZE } from "../protocol/feed.ts";

/**
 * The latest entries, numbered from 0 in order of arrival. They lie in one ring of bytes: as strings they would
 * reach the old generation, where the collector lets several times their size pile up.
 */
export class History {
  /** The number of the oldest entry that is kept. */
  first = 0;
  /** The number that the next entry gets. */
  next = 0;
  readonly #bytes: Buffer;
  /** Where each entry starts, counted through all turns of the ring, and how long it is. */
  readonly #starts: Float64Array;
  readonly #lengths: Uint32Array;
  #end = 0;

  /** No entry may be longer than `size` bytes. */
  constructor(capacity: number, size: number = MAX_HISTORY_SIZE) {
    this.#bytes = Buffer.allocUnsafeSlow(size);
    this.#starts = new Float64Array(capacity);
    this.#lengths = new Uint32Array(capacity);
  }

  add(line: string): void {
    const size = this.#bytes.length;
    const capacity = this.#starts.length;
    const length = Buffer.byteLength(line);
    const room = size - (this.#end % size);
    const start = length > room ? this.#end + room : this.#end;
    this.#end = start + length;
    this.first = Math.max(this.first, this.next + 1 - capacity);
    while (this.first < this.next && (this.#starts[this.first % capacity] as number) < this.#end - size) this.first++;
    this.#bytes.write(line, start % size);
    this.#starts[this.next % capacity] = start;
    this.#lengths[this.next++ % capacity] = length;
  }

  /** The entry of a number from `first` up to `next`. */
  at(number: number): string {
    const slot = number % this.#starts.length;
    const start = (this.#starts[slot] as number) % this.#bytes.length;
    return this.#bytes.toString("utf8", start, start + (this.#lengths[slot] as number));
  }
}

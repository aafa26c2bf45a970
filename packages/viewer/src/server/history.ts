import { MAX_HISTORY_CHARACTERS } from "../protocol/feed.ts";

/** The latest entries, numbered from 0 in order of arrival. */
export class History {
  /** The number of the oldest entry that is kept. */
  first = 0;
  /** The number that the next entry gets. */
  next = 0;
  readonly #ring: string[] = [];
  readonly #capacity: number;
  #characters = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  add(line: string): void {
    this.#characters += line.length;
    while (this.next - this.first >= this.#capacity || this.#characters > MAX_HISTORY_CHARACTERS) {
      this.#characters -= this.at(this.first).length;
      this.#ring[this.first++ % this.#capacity] = "";
    }
    this.#ring[this.next++ % this.#capacity] = line;
  }

  /** The entry of a number from `first` up to `next`. */
  at(number: number): string {
    return this.#ring[number % this.#capacity] as string;
  }
}

// What the applications log, and the check of what arrived.

const TEXT = "Grüße 世界 0123456789 abcdefghijklmnopqrstuvwxyz ".repeat(100);

/**
 * The message of record `i`. Its length and start vary, so parts of two records cannot pass for one.
 * @param {number} i
 * @param {number} length the mean, up to 2,000
 */
export function messageOf(i, length) {
  return TEXT.slice(i % 47, (i % 47) + ((i * 7919) % (2 * length)));
}

/** Counts the lines that one or more writers' records arrived in. */
export class Tally {
  /** Records that arrived whole. */
  whole = 0;
  /** Lines that are not a whole record. */
  torn = 0;
  /** Records that arrived twice, or after a later one. */
  misplaced = 0;
  bytes = 0;
  /** By writer, the numbers of its first and last records. @type {Map<unknown, { first: number, last: number }>} */
  spans = new Map();
  #length;
  #rest = "";

  /** @param {number} length as given to {@link messageOf} */
  constructor(length) {
    this.#length = length;
  }

  /** @param {string} text the next part of the output */
  feed(text) {
    this.bytes += Buffer.byteLength(text);
    const lines = (this.#rest + text).split("\n");
    this.#rest = lines.pop() ?? "";
    for (const line of lines) this.#line(line);
    return this;
  }

  /** Counts a last line without its end. */
  end() {
    if (this.#rest !== "") this.torn++;
    this.#rest = "";
    return this;
  }

  /** @param {string} line */
  #line(line) {
    let record;
    try {
      record = JSON.parse(line);
    } catch {}
    if (typeof record?.i !== "number" || record.msg !== messageOf(record.i, this.#length)) {
      this.torn++;
      return;
    }
    const span = this.spans.get(record.writer) ?? { first: record.i, last: -1 };
    this.spans.set(record.writer, span);
    if (record.i <= span.last) this.misplaced++;
    else this.whole++;
    span.last = Math.max(span.last, record.i);
  }
}

import { ByteBuffer } from "../output/byte-buffer.ts";

const WORD = 8;
const PAIR = 2 * WORD;

let scratch: ByteBuffer | undefined;

/** Runs `write` on a spare buffer, and gives what `read` makes of the bytes from `start` on. Calls may nest. */
export function withScratch<T>(write: (out: ByteBuffer) => void, read: (out: ByteBuffer, start: number) => T): T {
  scratch ??= new ByteBuffer(64 * 1024);
  const start = scratch.length;
  try {
    write(scratch);
    return read(scratch, start);
  } finally {
    if (start === 0) scratch.reset();
    else scratch.length = start;
  }
}

/** What `write` writes, as a string. */
export function textOf(write: (out: ByteBuffer) => void): string {
  return withScratch(write, (out, start) => out.text(start));
}

/**
 * Text that is written many times, such as a key, kept as UTF-8. The bytes are held as doubles, since JavaScript has no
 * faster way to copy eight at once. No double is a NaN, whose bits an engine may change: that would take a byte of 0xff,
 * which UTF-8 lacks, or of 0x7f, which must have been escaped.
 */
export class Encoded {
  length = 0;
  /** An even number of them, since they are written two at a time. */
  readonly #words: number[] = [];

  constructor(write?: (out: ByteBuffer) => void) {
    if (write !== undefined) withScratch(write, (out, start) => this.readFrom(out, start));
  }

  /** Takes the bytes that `out` holds from `start` on, in place of the present ones. */
  readFrom(out: ByteBuffer, start: number): void {
    out.reserve(PAIR);
    const { view, length } = out;
    view.setFloat64(length, 0);
    view.setFloat64(length + WORD, 0);
    const words = this.#words;
    for (let at = start, index = 0; at < length; at += PAIR, index += 2) {
      words[index] = view.getFloat64(at, true);
      words[index + 1] = view.getFloat64(at + WORD, true);
    }
    this.length = length - start;
  }

  writeTo(out: ByteBuffer): void {
    out.reserve(this.length + PAIR);
    const { view, length } = out;
    const words = this.#words;
    const end = length + this.length;
    for (let at = length, index = 0; at < end; at += PAIR, index += 2) {
      view.setFloat64(at, words[index] as number, true);
      view.setFloat64(at + WORD, words[index + 1] as number, true);
    }
    out.length = end;
  }
}

/** Encodes text that is already escaped. */
export function encoded(text: string): Encoded {
  return new Encoded((out) => out.writeText(text));
}

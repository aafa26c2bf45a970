import { ByteBuffer } from "../output/byte-buffer.ts";

const WORD = 8;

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
  readonly length: number;
  readonly #words: number[] = [];

  constructor(write: (out: ByteBuffer) => void) {
    this.length = withScratch(write, (out, start) => {
      out.reserve(WORD);
      out.view.setFloat64(out.length, 0, true);
      for (let at = start; at < out.length; at += WORD) this.#words.push(out.view.getFloat64(at, true));
      return out.length - start;
    });
  }

  writeTo(out: ByteBuffer): void {
    out.reserve(this.length + WORD);
    const { view, length } = out;
    const words = this.#words;
    for (let index = 0; index < words.length; index++) {
      view.setFloat64(length + index * WORD, words[index] as number, true);
    }
    out.length = length + this.length;
  }
}

/** Encodes text that is already escaped. */
export function encoded(text: string): Encoded {
  return new Encoded((out) => out.writeText(text));
}

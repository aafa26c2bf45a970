import MagicString from "magic-string";
import type { Span } from "oxc-parser";

/** Insertions into a source text. None holds a line break, so every line keeps its number. */
export class Edits {
  readonly text: MagicString;
  hasBlanks = false;
  readonly #opened = new Set<number>();
  readonly #closed = new Set<number>();

  constructor(source: string) {
    this.text = new MagicString(source);
  }

  /** Puts text around a node, outside all that was put around it or its parts before. */
  wrap({ start, end }: Span, open: string, close: string): void {
    if (open !== "") {
      this.text.prependRight(start, open);
      this.#opened.add(start);
    }
    if (close !== "") {
      this.text.appendLeft(end, close);
      this.#closed.add(end);
    }
  }

  /** Adds to the end of what ends at this offset. */
  after(offset: number, text: string): void {
    this.text.appendLeft(offset, text);
  }

  /** Adds to the front of what starts at this offset. */
  before(offset: number, text: string): void {
    this.text.prependRight(offset, text);
  }

  isWrappedAt(start: number): boolean {
    return this.#opened.has(start);
  }

  /** Spells out a statement's semicolon if its end has changed, since the next line could now continue it. */
  terminate({ end }: Span): void {
    if (this.#closed.delete(end)) this.after(end, ";");
  }

  /** Replaces a node by spaces, but for its line breaks and a first character. */
  blank({ start, end }: Span, first = " "): void {
    this.hasBlanks = true;
    this.text.update(start, end, first + this.text.original.slice(start + 1, end).replace(/./g, " "));
  }
}

import { headOf, Kind } from "./frames.ts";

/** No frame is longer. A mark with no line break this far behind it is raw output. */
const MAX_FRAME = 4096;

export interface FrameListener {
  /** Bytes between frames, exactly as they were written. */
  raw(bytes: Buffer): void;
  frame(kind: string, json: string): void;
  /** Is offered each run of short records as JSON Lines, undecoded. Those that it declines go to `frame`. */
  records?(lines: Buffer): boolean;
}

/** Separates the frames in a pipe from the raw output around them. A frame may lie in the middle of a raw line. */
export class FrameReader {
  readonly #head: string;
  readonly #listener: FrameListener;
  /** The end of the last chunk, if a frame may begin there. */
  #rest: Buffer | undefined;
  /** What has arrived of long frames, by sender. */
  readonly #parts = new Map<string, string>();

  constructor(mark: string, listener: FrameListener) {
    this.#head = headOf(mark);
    this.#listener = listener;
  }

  /** How many frames have begun and not ended. */
  get unfinished(): number {
    return this.#parts.size + (this.#rest === undefined ? 0 : 1);
  }

  write(chunk: Buffer): void {
    const bytes = this.#rest === undefined ? chunk : Buffer.concat([this.#rest, chunk]);
    // In Latin-1, a character's index is its byte's, and strings are searched faster than buffers.
    const text = bytes.toString("latin1");
    let done = 0;
    let start = text.indexOf(this.#head);
    while (start >= 0) {
      const end = text.indexOf("\n", start);
      if (end < 0) break;
      if (start > done) this.#listener.raw(bytes.subarray(done, start));
      const at = start + this.#head.length;
      if (text.charAt(at) === Kind.record) done = this.#takeRecords(text, start);
      else {
        this.#take(text.charAt(at), bytes.toString("utf8", at + 1, end));
        done = end + 1;
      }
      start = text.indexOf(this.#head, done);
    }
    if (start < 0) start = this.#startOfCutHead(text, done);
    else if (text.length - start > MAX_FRAME) start = text.length;
    if (start > done) this.#listener.raw(bytes.subarray(done, start));
    this.#rest = start < bytes.length ? Buffer.from(bytes.subarray(start)) : undefined;
  }

  /** Passes on what was held back as the possible start of a frame. */
  end(): void {
    if (this.#rest !== undefined) this.#listener.raw(this.#rest);
    this.#rest = undefined;
  }

  /** Takes the whole records that follow each other from `start`. Returns where they end. */
  #takeRecords(text: string, start: number): number {
    const head = this.#head + Kind.record;
    let joined = "";
    let at = start;
    for (let end = text.indexOf("\n", at); end >= 0 && text.startsWith(head, at); end = text.indexOf("\n", at)) {
      joined += text.slice(at + head.length, end + 1);
      at = end + 1;
    }
    const lines = Buffer.from(joined, "latin1");
    if (this.#listener.records?.(lines)) return at;
    for (const json of lines.toString("utf8", 0, lines.length - 1).split("\n")) this.#listener.frame(Kind.record, json);
    return at;
  }

  #startOfCutHead(text: string, from: number): number {
    const start = text.indexOf(this.#head.charAt(0), Math.max(from, text.length - this.#head.length + 1));
    if (start < 0) return text.length;
    return this.#head.startsWith(text.slice(start)) ? start : this.#startOfCutHead(text, start + 1);
  }

  #take(kind: string, text: string): void {
    if (kind !== Kind.part && kind !== Kind.lastPart) {
      this.#listener.frame(kind, text);
      return;
    }
    const space = text.indexOf(" ");
    const sender = text.slice(0, space);
    const joined = (this.#parts.get(sender) ?? "") + text.slice(space + 1);
    if (kind === Kind.part) this.#parts.set(sender, joined);
    else {
      this.#parts.delete(sender);
      this.#listener.frame(joined.charAt(0), joined.slice(1));
    }
  }
}

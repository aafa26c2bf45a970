import { headOf, Kind } from "./frames.ts";

/** No frame is longer. A mark with no line break this far behind it is raw output. */
const MAX_FRAME = 4096;
const NEWLINE = 10;
const RECORD = Kind.record.charCodeAt(0);

export interface FrameListener {
  /** Bytes between frames, exactly as they were written. */
  raw(bytes: Buffer): void;
  frame(kind: string, json: string): void;
  /**
   * Is offered each run of short records as JSON Lines, undecoded, in memory that is used again after the call. Those
   * that it declines go to `frame`.
   */
  records?(lines: Buffer): boolean;
}

/** Separates the frames in a pipe from the raw output around them. A frame may lie in the middle of a raw line. */
export class FrameReader {
  readonly #head: Buffer;
  readonly #listener: FrameListener;
  /** The end of the last chunk, if a frame may begin there. */
  #rest: Buffer | undefined;
  /** The memory in which runs of records are offered. */
  #lines: Buffer = Buffer.alloc(0);
  /** What has arrived of long frames, by sender. */
  readonly #parts = new Map<string, string>();

  constructor(mark: string, listener: FrameListener) {
    this.#head = Buffer.from(headOf(mark));
    this.#listener = listener;
  }

  /** How many frames have begun and not ended. */
  get unfinished(): number {
    return this.#parts.size + (this.#rest === undefined ? 0 : 1);
  }

  write(chunk: Buffer): void {
    const bytes = this.#rest === undefined ? chunk : Buffer.concat([this.#rest, chunk]);
    let done = 0;
    let start = bytes.indexOf(this.#head);
    while (start >= 0) {
      const end = bytes.indexOf(NEWLINE, start);
      if (end < 0) break;
      if (start > done) this.#listener.raw(bytes.subarray(done, start));
      if (this.#isRecordAt(bytes, start)) done = this.#takeRecords(bytes, start);
      else {
        const at = start + this.#head.length;
        this.#take(bytes.toString("latin1", at, at + 1), bytes.toString("utf8", at + 1, end));
        done = end + 1;
      }
      start = bytes.indexOf(this.#head, done);
    }
    if (start < 0) start = this.#startOfCutHead(bytes, done);
    else if (bytes.length - start > MAX_FRAME) start = bytes.length;
    if (start > done) this.#listener.raw(bytes.subarray(done, start));
    this.#rest = start < bytes.length ? Buffer.from(bytes.subarray(start)) : undefined;
  }

  /** Passes on what was held back as the possible start of a frame. */
  end(): void {
    if (this.#rest !== undefined) this.#listener.raw(this.#rest);
    this.#rest = undefined;
  }

  #isRecordAt(bytes: Buffer, start: number): boolean {
    const head = this.#head;
    if (start + head.length >= bytes.length) return false;
    for (let index = 0; index < head.length; index++) if (bytes[start + index] !== head[index]) return false;
    return bytes[start + head.length] === RECORD;
  }

  /** Takes the whole records that follow each other from `start`. Returns where they end. */
  #takeRecords(bytes: Buffer, start: number): number {
    let at = start;
    const ends: number[] = [];
    for (let end = bytes.indexOf(NEWLINE, at); end >= 0; end = bytes.indexOf(NEWLINE, at)) {
      at = end + 1;
      ends.push(at - start);
      if (!this.#isRecordAt(bytes, at)) break;
    }
    if (at - start > this.#lines.length) this.#lines = Buffer.allocUnsafe(2 * (at - start));
    bytes.copy(this.#lines, 0, start, at);
    // Each line moves up over the marks before it.
    let size = 0;
    let from = 0;
    for (const end of ends) {
      from += this.#head.length + 1;
      this.#lines.copyWithin(size, from, end);
      size += end - from;
      from = end;
    }
    const lines = this.#lines.subarray(0, size);
    if (this.#listener.records?.(lines)) return at;
    for (const json of lines.toString("utf8", 0, size - 1).split("\n")) this.#listener.frame(Kind.record, json);
    return at;
  }

  #startOfCutHead(bytes: Buffer, from: number): number {
    const head = this.#head;
    for (let start = Math.max(from, bytes.length - head.length + 1); start < bytes.length; start++) {
      if (bytes[start] === head[0] && head.compare(bytes, start, bytes.length, 0, bytes.length - start) === 0)
        return start;
    }
    return bytes.length;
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

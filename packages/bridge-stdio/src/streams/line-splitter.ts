import { isExiting } from "@logweave/core/internal";

/** How long a line without its end, such as a prompt, waits for the rest. */
const PARTIAL_MILLIS = 500;
/** Characters after which a line that has still not ended is passed on as it is. */
const MAX_LINE = 1_000_000;

/** Joins a stream's chunks into lines, also where a character or a line is split between two of them. */
export class LineSplitter {
  readonly #onLine: (line: string) => void;
  #decoder: import("node:string_decoder").StringDecoder | undefined;
  #encoding: BufferEncoding | undefined;
  #partial = "";
  #timer: NodeJS.Timeout | undefined;

  constructor(onLine: (line: string) => void) {
    this.#onLine = onLine;
  }

  /** Bytes are read in the given encoding. */
  write(chunk: string | Uint8Array, encoding: BufferEncoding): void {
    const text = typeof chunk === "string" ? chunk : this.#decode(chunk, encoding);
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      const line = this.#partial + text.slice(start, end);
      this.#partial = "";
      start = end + 1;
      this.#onLine(line.endsWith("\r") ? line.slice(0, -1) : line);
    }
    this.#partial += text.slice(start);
    if (this.#partial === "") return;
    if (this.#partial.length >= MAX_LINE || isExiting()) this.release();
    else this.#timer = this.#timer?.refresh() ?? setTimeout(() => this.release(), PARTIAL_MILLIS).unref();
  }

  /** Passes on what is left. */
  end(): void {
    this.#partial += this.#decoder?.end() ?? "";
    this.release();
  }

  #decode(bytes: Uint8Array, encoding: BufferEncoding): string {
    if (this.#decoder === undefined || encoding !== this.#encoding) {
      this.#decoder = new (process.getBuiltinModule("node:string_decoder").StringDecoder)(encoding);
      this.#encoding = encoding;
    }
    return this.#decoder.write(bytes as Buffer);
  }

  /** Passes on the unfinished line, if there is one. */
  release(): void {
    if (this.#timer === undefined && this.#partial === "") return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const line = this.#partial;
    this.#partial = "";
    if (line !== "") this.#onLine(line);
  }
}

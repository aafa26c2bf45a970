import { StringDecoder } from "node:string_decoder";
import { type ElasticOptions, elasticPipe, type Pipe } from "@logweave/pipe";

/** Characters collected for one write to the pipe, and bytes read from it at a time. */
const WRITE_BATCH = 32 * 1024;
const READ_BATCH = 96 * 1024;

/**
 * Lines in an elastic pipe, each kept whole or refused. Oldest first, they are in: the reader's unfinished line, the
 * pipe, the bytes that the pipe has not taken yet, and the text that has not been offered to it.
 */
export class LineQueue {
  /** How many lines are held. */
  length = 0;
  /** Why the last line was refused. */
  refusal: unknown;
  readonly #options: ElasticOptions;
  #pipe: Pipe;
  readonly #decoder = new StringDecoder();
  readonly #buffer = Buffer.allocUnsafeSlow(READ_BATCH);
  #unfinished = "";
  #overflow: Buffer | undefined;
  #text = "";

  constructor(options: ElasticOptions) {
    this.#options = options;
    this.#pipe = elasticPipe(options);
  }

  /** Adds a line, which ends in its only line break. Gives false if there is no room. */
  push(line: string): boolean {
    if (this.#text.length >= WRITE_BATCH) {
      if (!this.#offer()) return false;
      this.#overflow = Buffer.from(this.#text);
      this.#text = "";
      this.#offer();
    }
    this.#text += line;
    this.length++;
    return true;
  }

  /** Removes some of the oldest lines, at least one unless none is held. Throws if the disk cannot be read. */
  take(): string[] {
    let text = "";
    while (this.length > 0 && !text.includes("\n")) {
      this.#unfinished += text;
      text = this.#next();
    }
    const lines = (this.#unfinished + text).split("\n");
    this.#unfinished = lines.pop() ?? "";
    this.length -= lines.length;
    return lines;
  }

  /** Forgets every line, and releases the memory and files that held them. */
  clear(): void {
    const old = this.#pipe;
    this.#pipe = elasticPipe(this.#options);
    this.#decoder.end();
    this.#overflow = undefined;
    this.#unfinished = "";
    this.#text = "";
    this.length = 0;
    try {
      old.close();
    } catch {
      // Its files have no names and no further use.
    }
  }

  #next(): string {
    const count = this.#pipe.read(this.#buffer);
    if (count > 0) return this.#decoder.write(this.#buffer.subarray(0, count));
    const overflow = this.#overflow;
    this.#overflow = undefined;
    if (overflow) return this.#decoder.write(overflow);
    const text = this.#text;
    this.#text = "";
    if (text === "") throw new Error("its temporary file was changed");
    return text;
  }

  /** Moves the overflow into the pipe, and tells whether all of it went. */
  #offer(): boolean {
    try {
      while (this.#overflow) {
        const count = this.#pipe.write(this.#overflow);
        if (count === 0) {
          this.refusal = "it is full (maxDiskBytes)";
          return false;
        }
        this.#overflow = count < this.#overflow.length ? this.#overflow.subarray(count) : undefined;
      }
      return true;
    } catch (error) {
      // Without the file's random name, so that the same fault is reported once.
      this.refusal = (error as Error).message.replace(/, \w+ '.*'$/, "");
      return false;
    }
  }
}

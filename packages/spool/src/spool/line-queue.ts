import { StringDecoder } from "node:string_decoder";
import { type ElasticOptions, elasticPipe, type Pipe } from "@logweave/pipe";

/** Bytes written to the pipe, and read from it, at a time. */
const BATCH = 64 * 1024;

/**
 * Lines in an elastic pipe, each kept whole or refused. Oldest first, they are in the reader's unfinished line, in the
 * pipe, and in the bytes that are waiting to enter it. Its buffers are reused, which keeps the heap from growing.
 */
export class LineQueue {
  /** How many lines are held. */
  length = 0;
  /** Why the last line was refused. */
  refusal: unknown;
  readonly #options: ElasticOptions;
  readonly #decoder = new StringDecoder();
  readonly #readBuffer = Buffer.allocUnsafeSlow(BATCH);
  readonly #writeBuffer = Buffer.allocUnsafeSlow(BATCH);
  #pipe: Pipe;
  #unfinished = "";
  /** From `#start` to `#end`: the write buffer, or a line too long for it. */
  #waiting: Buffer = this.#writeBuffer;
  #start = 0;
  #end = 0;

  constructor(options: ElasticOptions) {
    this.#options = options;
    this.#pipe = elasticPipe(options);
  }

  /** Adds a line, which ends in its only line break. Gives false if there is no room. */
  push(line: string): boolean {
    // A UTF-16 unit takes at most three bytes.
    const most = 3 * line.length;
    const fits = this.refusal === undefined && this.#end + most <= this.#waiting.length;
    if (!fits && !this.#offer()) return false;
    if (most <= BATCH) this.#end += this.#waiting.write(line, this.#end);
    else {
      this.#waiting = Buffer.from(line);
      this.#end = this.#waiting.length;
    }
    this.length++;
    return true;
  }

  /** Removes some of the oldest lines, at least one unless none is held. Throws if the disk cannot be read. */
  take(): string[] {
    let text = "";
    while (this.length > 0 && !text.includes("\n")) {
      this.#unfinished += text;
      text = this.#decoder.write(this.#next());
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
    this.#takeWaiting();
    this.#unfinished = "";
    this.length = 0;
    try {
      old.close();
    } catch {
      // Its files have no names and no further use.
    }
  }

  #next(): Buffer {
    const count = this.#pipe.read(this.#readBuffer);
    const bytes = count > 0 ? this.#readBuffer.subarray(0, count) : this.#takeWaiting();
    if (bytes.length === 0) throw new Error("its temporary file was changed");
    return bytes;
  }

  /** The bytes are good until the next line is pushed. */
  #takeWaiting(): Buffer {
    const bytes = this.#waiting.subarray(this.#start, this.#end);
    this.#waiting = this.#writeBuffer;
    this.#start = 0;
    this.#end = 0;
    this.refusal = undefined;
    return bytes;
  }

  /** Moves the waiting bytes into the pipe, and tells whether all of them went. */
  #offer(): boolean {
    try {
      while (this.#start < this.#end) {
        const count = this.#pipe.write(this.#waiting, this.#start, this.#end - this.#start);
        if (count === 0) {
          this.refusal = "it is full (maxDiskBytes)";
          return false;
        }
        this.#start += count;
      }
    } catch (error) {
      // Without the file's random name, so that the same fault is reported once.
      this.refusal = (error as Error).message.replace(/, \w+ '.*'$/, "");
      return false;
    }
    this.#takeWaiting();
    return true;
  }
}

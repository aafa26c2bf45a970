import type { StringDecoder } from "node:string_decoder";
import type { Level } from "@logweave/core";
import type { Inlet, LevelMap } from "@logweave/core/bridge";
import { LineParser, type ParseOptions } from "@logweave/parse";
import { emitEvent } from "../text/emit-event.ts";
import type { StreamName } from "../text/pending-text.ts";
import type { Chunk } from "./divert.ts";
import { LineSplitter } from "./line-splitter.ts";
import { TerminalDrawing } from "./terminal-drawing.ts";

/** The checked options of one binding. */
export interface Settings {
  readonly encoding: BufferEncoding;
  readonly levels: LevelMap;
  readonly parse: ParseOptions | undefined;
  readonly prompts: boolean;
  readonly wait: boolean;
  readonly streams: readonly StreamName[];
}

/** Turns what one binding takes from one stream into records. */
export class StreamReader {
  readonly inlet: Inlet<Settings>;
  /** Whether a parsed event of this reader is on its way to the sinks. */
  emitting = false;
  readonly #source: StreamName;
  readonly #level: Level;
  readonly #lines = new LineSplitter((text) => this.#readLines(text));
  readonly #drawing = new TerminalDrawing();
  readonly #parser: LineParser | undefined;
  #decoder: StringDecoder | undefined;
  /** When the event that waits for its stack trace arrived. */
  #waitingSince: number | undefined;

  constructor(source: StreamName, inlet: Inlet<Settings>) {
    const { levels, parse } = inlet.options;
    this.inlet = inlet;
    this.#source = source;
    this.#level = levels.get(source) as Level;
    this.#parser =
      parse &&
      new LineParser((event) => {
        const millis = this.#waitingSince;
        this.#waitingSince = undefined;
        this.emitting = true;
        emitEvent(inlet, event, this.#level, source, millis);
        this.emitting = false;
      }, parse);
  }

  /** Whether an event is waiting for further lines. */
  get waiting(): boolean {
    return this.#waitingSince !== undefined;
  }

  write(chunk: Chunk, print: (text: string) => void): void {
    const text = typeof chunk === "string" ? chunk : this.#decode(chunk);
    if (!this.inlet.options.prompts || !process[this.#source].isTTY) {
      this.#lines.write(text);
      return;
    }
    const [before, lines, after] = this.#drawing.split(text);
    this.#draw(before, print);
    this.#lines.write(lines);
    this.#draw(after, print);
  }

  /** Passes on the event that waits for further lines. */
  flushEvent(): void {
    if (this.waiting) this.#parser?.flush();
  }

  /** Passes on the waiting event, unless it is an error line or a stack trace that is visibly unfinished. */
  flushFinished(): void {
    if (this.waiting) this.#parser?.flushFinished();
  }

  /** Passes on all that is held, also a line without its end. */
  flush(): void {
    this.#drawing.endLine();
    this.#lines.release();
    this.flushEvent();
  }

  /** Like `flush`, when the rest of a split character can no longer come. */
  end(): void {
    this.#lines.write(this.#decoder?.end() ?? "");
    this.flush();
  }

  #decode(bytes: Uint8Array): string {
    this.#decoder ??= new (process.getBuiltinModule("node:string_decoder").StringDecoder)(this.inlet.options.encoding);
    return this.#decoder.write(bytes as Buffer);
  }

  #draw(text: string, print: (text: string) => void): void {
    if (text === "") return;
    this.flushEvent();
    print(this.inlet.redactText(text));
  }

  #readLines(text: string): void {
    if (this.#parser === undefined) {
      for (const line of text.slice(0, -1).split("\n")) {
        this.inlet.emit(this.#level, line.endsWith("\r") ? line.slice(0, -1) : line, { source: this.#source });
      }
      return;
    }
    this.#parser.write(text);
    // The thread may never be free again, so only an event that is visibly unfinished waits for a timer.
    if (this.inlet.options.wait || this.#parser.flushFinished()) this.#waitingSince ??= Date.now();
  }
}

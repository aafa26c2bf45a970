import type { StringDecoder } from "node:string_decoder";
import type { Level } from "@logweave/core";
import { type Inlet, type LevelMap, offScreen } from "@logweave/core/bridge";
import { LineParser, type ParsedEvent, type ParseOptions, parseLine } from "@logweave/parse";
import { boundTerminal } from "../terminal/bound-terminal.ts";
import { redactDrawing } from "../terminal/redact-drawing.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { emitEvent } from "../text/emit-event.ts";
import type { StreamName } from "../text/pending-text.ts";
import type { Chunk } from "./divert.ts";
import { GrowingStandby } from "./growing-standby.ts";
import { LineSplitter, PARTIAL_MILLIS } from "./line-splitter.ts";

/** How long a stuck thread may hold an event. It is longer than a pause for garbage collection between two writes. */
const EVENT_MILLIS = 100;

/** The checked options of one binding. */
export interface Settings {
  readonly encoding: BufferEncoding;
  readonly levels: LevelMap;
  readonly parse: ParseOptions | undefined;
  readonly prompts: boolean;
  readonly wait: boolean;
  readonly standby: boolean;
  readonly streams: readonly StreamName[];
}

/** Turns what one binding takes from one stream into records. */
export class StreamReader {
  readonly inlet: Inlet<Settings>;
  /** Whether a parsed event of this reader is on its way to the sinks. */
  emitting = false;
  readonly #source: StreamName;
  readonly #level: Level;
  readonly #lines: LineSplitter;
  readonly #terminal: Terminal;
  readonly #parser: LineParser | undefined;
  readonly #partialStandby: GrowingStandby | undefined;
  readonly #eventStandby: GrowingStandby | undefined;
  /** Whether the parser is passing on events that their standby has made records of already. */
  #discarding = false;
  #decoder: StringDecoder | undefined;
  /** When the event that waits for its stack trace arrived. */
  #waitingSince: number | undefined;

  constructor(source: StreamName, inlet: Inlet<Settings>, terminal: Terminal) {
    const { levels, parse, standby } = inlet.options;
    this.inlet = inlet;
    this.#source = source;
    this.#terminal = terminal;
    this.#level = levels.get(source) as Level;
    this.#partialStandby = standby ? new GrowingStandby(inlet.standby(PARTIAL_MILLIS)) : undefined;
    this.#eventStandby = standby ? new GrowingStandby(inlet.standby(EVENT_MILLIS)) : undefined;
    this.#lines = new LineSplitter(
      (text) => this.#readLines(text),
      (text) => inlet.redactText(text),
      this.#partialStandby,
    );
    this.#parser = parse && new LineParser((event) => this.#passOn(event), parse);
  }

  /** Whether an event is waiting for further lines. */
  get waiting(): boolean {
    return this.#waitingSince !== undefined;
  }

  /** With `last`, no timer will run after this write, so nothing is held. */
  write(chunk: Chunk, print: (text: string) => void, last: boolean): void {
    const text = typeof chunk === "string" ? chunk : this.#decode(chunk);
    if (!this.inlet.options.prompts || !process[this.#source].isTTY) this.#lines.write(text);
    else {
      this.#terminal.write(this.#source, text, {
        capture: (lines) => this.#lines.write(lines),
        show: (drawing) => this.#show(drawing, print),
        redact: (drawing) => redactDrawing(drawing, this.inlet),
      });
    }
    if (last) this.flush();
    else this.#holdOnStandby(text.length);
  }

  /** Makes records of lines that are on the screen already. No event may be waiting, since it would not be shown. */
  recordDrawn(lines: string): void {
    offScreen(() => {
      this.#readLines(lines);
      this.flushEvent();
    });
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
    this.#lines.endLine();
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

  #show(drawing: string, print: (text: string) => void): void {
    this.flushEvent();
    const { draw } = boundTerminal();
    if (draw === undefined) print(drawing);
    else draw(this.#source, drawing);
  }

  #readLines(text: string): void {
    if (this.#parser === undefined) {
      for (const line of text.slice(0, -1).split("\n")) this.#emitAsItIs(line);
      return;
    }
    this.#withdrawEvents();
    this.#parser.write(text);
    // Only an event that is visibly unfinished waits for a timer.
    if (this.inlet.options.wait || this.#parser.flushFinished()) this.#waitingSince ??= Date.now();
  }

  #emitAsItIs(line: string): void {
    this.inlet.emit(this.#level, line.endsWith("\r") ? line.slice(0, -1) : line, { source: this.#source });
  }

  #passOn(event: ParsedEvent): void {
    if (this.#discarding || this.#withdrawEvents()) return;
    const millis = this.#waitingSince;
    this.#waitingSince = undefined;
    this.#eventStandby?.reset();
    this.emitting = true;
    emitEvent(this.inlet, event, this.#level, this.#source, millis);
    this.emitting = false;
  }

  /** Puts on standby what is held after a write of so many characters, since the thread may never be free again. */
  #holdOnStandby(added: number): void {
    const { partial } = this.#lines;
    // An indented line belongs to the waiting event, and apart from that might not be known as a secret.
    const standsAlone = partial !== "" && !(this.waiting && /^\s/.test(partial));
    if (standsAlone) this.#partialStandby?.hold(Math.min(added, partial.length), () => this.#emitPartial(partial));
    if (!this.waiting || this.#withdrawEvents()) return;
    this.#eventStandby?.hold(added, () => {
      for (const event of this.#parser?.peek() ?? [])
        emitEvent(this.inlet, event, this.#level, this.#source, this.#waitingSince);
    });
  }

  #emitPartial(line: string): void {
    const event = this.#parser && parseLine(line, this.inlet.options.parse);
    if (event === undefined) this.#emitAsItIs(line);
    else if (event.message !== "" || event.fields !== undefined)
      emitEvent(this.inlet, event, this.#level, this.#source);
  }

  /** Takes the waiting events back from their standby. If it has made records of them, drops them and gives true. */
  #withdrawEvents(): boolean {
    if (!this.waiting) return false;
    this.emitting = true;
    this.#discarding = this.#eventStandby?.withdraw() ?? false;
    this.emitting = false;
    if (!this.#discarding) return false;
    this.#waitingSince = undefined;
    this.#parser?.flush();
    this.#discarding = false;
    return true;
  }
}

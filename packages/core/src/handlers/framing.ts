import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { Destination } from "../output/destination.ts";
import type { FileOutput } from "../output/file-output.ts";
import { atExit, isExiting } from "../process/exit.ts";

/** What a handler lends to its output. It is asked each time, since the formatter and the encoding can change. */
export interface Framing {
  /** The text that begins a stream or, without a place, a new file or connection; or that goes on in the given file. */
  head(place?: "stream" | FileOutput): string;
  tail(): string;
  /** The text in the handler's encoding; undefined when that is UTF-8. */
  encode(text: string): Uint8Array | undefined;
  /** Tells the ErrorManager, with one of its codes. */
  fault(where: string, error: unknown, code: number): void;
}

/** Puts the head before a destination's first record, and the tail after its last: on closing, or else at exit. */
export class FramedOutput implements Destination {
  readonly terminal: boolean;
  readonly #destination: Destination;
  readonly #framing: Framing;
  readonly #cancelAtExit: (() => void) | undefined;
  #state: "empty" | "begun" | "ended" = "empty";
  #tail = "";

  /** A destination that does not end, as stderr does not, gets no tail. */
  constructor(destination: Destination, framing: Framing, ends = true) {
    this.terminal = destination.terminal;
    this.#destination = destination;
    this.#framing = ends ? framing : { ...framing, tail: () => "" };
    if (ends) this.#cancelAtExit = atExit(() => this.#state !== "ended" && this.#end());
  }

  write(text: string, urgent?: boolean, millis?: number): void {
    // An application's own `exit` listener may log after the tail was written.
    const late = this.#state === "ended" || (this.#state === "empty" && isExiting());
    this.#begin();
    this.send(text, urgent, millis);
    if (late) this.#end();
  }

  beginLine(): ByteBuffer | undefined {
    const plain = this.#state === "begun" && this.#framing.encode("") === undefined;
    return plain ? this.#destination.beginLine?.() : undefined;
  }

  endLine(urgent: boolean, millis: number): number {
    return this.#destination.endLine?.(urgent, millis) ?? 0;
  }

  flush(): void | Promise<void> {
    return this.#destination.flush();
  }

  close(): void | Promise<void> {
    this.#cancelAtExit?.();
    if (this.#state !== "ended") this.#end();
    return this.#destination.close();
  }

  protected send(text: string, urgent?: boolean, millis?: number): void {
    if (text === "") return;
    const bytes = this.#framing.encode(text);
    if (bytes === undefined || this.#destination.writeBytes === undefined)
      this.#destination.write(text, urgent, millis);
    else this.#destination.writeBytes(bytes);
  }

  protected sendHead(): void {
    this.send(this.#framing.head("stream"));
  }

  /** Takes back the text that was written last, if the destination allows that. */
  protected retract(_text: string): boolean {
    return false;
  }

  #begin(): void {
    const state = this.#state;
    this.#state = "begun";
    if (state === "empty" || (state === "ended" && this.#tail !== "" && !this.retract(this.#tail))) {
      this.sendHead();
    }
  }

  #end(): void {
    this.#begin();
    this.#tail = this.#framing.tail();
    this.send(this.#tail);
    this.#state = "ended";
  }
}

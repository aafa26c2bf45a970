import { uncaptured } from "../delivery/sink.ts";
import { reportDropped } from "../process/faults.ts";
import { currentThreadId, host } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import type { ByteBuffer } from "./byte-buffer.ts";
import { DescriptorOutput } from "./descriptor-output.ts";
import type { Destination, TextSlot } from "./destination.ts";
import { RelayReceiver, RelaySender } from "./worker-relay.ts";

type Stream = "stdout" | "stderr";
type Redirect = ((text: string) => unknown) | undefined;

/** How long a pipe that was full is written to in pieces that the system never splits. */
const CAUTION_MILLIS = 100;

/** Stdout or stderr. A browser's console, and the output that an older copy of logweave made, lack these methods. */
export interface StandardDestination extends Destination {
  /** Hands each record's text to a function in place of the descriptor, as a process manager may need. Returns the last one. */
  redirect?(write: Redirect): Redirect;
  /** Has a worker pass all its output to the main thread, so that no line is torn. Call it in both threads. */
  relayAll?(): void;
  /** On the main thread: writes what workers have passed to it. */
  catchUp?(): void;
  /**
   * Writes at once lines that are a batch already. With `alone`, the caller knows of no other writer to the pipe, and
   * they go in one system call for as long as the reader keeps up.
   */
  writeLines?(lines: Uint8Array, alone: boolean): void;
}

/**
 * The process's stdout or stderr, below the streams and so below any bridge; in a browser, its console.
 * All sinks share one batch, which keeps their order, and closing only flushes it.
 */
export function standardOutput(stream: Stream): StandardDestination {
  return shared<StandardDestination>(stream, () =>
    host() ? new StandardOutput(stream) : browserConsole(stream === "stdout" ? "log" : "error"),
  );
}

function browserConsole(method: "log" | "error"): Destination {
  return { terminal: false, write: (text) => console[method](text.replace(/\n$/, "")), flush() {}, close() {} };
}

class StandardOutput extends DescriptorOutput implements StandardDestination {
  readonly #stream: Stream;
  readonly #receiver: RelayReceiver | undefined;
  readonly #sender: RelaySender | undefined;
  #relayAll = false;
  #laggedAt = 0;
  #redirect: Redirect;

  constructor(stream: Stream) {
    super(stream === "stdout" ? 1 : 2, stream);
    this.#stream = stream;
    if (currentThreadId() !== 0) this.#sender = new RelaySender(stream);
    else this.#receiver = new RelayReceiver(stream, this.queue.shared.lagging, (bytes) => this.#writeRelayed(bytes));
    // The Windows console takes text through its stream alone, which converts it from UTF-8.
    if (this.terminal && process.platform === "win32") this.#redirect = (text) => process[stream].write(text);
  }

  redirect(write: Redirect): Redirect {
    const last = this.#redirect;
    this.writeBatch();
    this.#redirect = write;
    return last;
  }

  relayAll(): void {
    this.#relayAll = true;
    this.#receiver?.listen();
  }

  catchUp(): void {
    this.#receiver?.catchUp();
  }

  override beginLine(): ByteBuffer | undefined {
    this.catchUp();
    return this.#redirect === undefined ? super.beginLine() : undefined;
  }

  override write(text: string, urgent?: boolean, millis?: number): void {
    const redirect = this.#redirect;
    this.catchUp();
    try {
      if (redirect === undefined) super.write(text, urgent, millis);
      else uncaptured(() => redirect(text));
    } catch (error) {
      reportDropped(this.#stream, error);
    }
  }

  override writeBytes(bytes: Uint8Array): void {
    const redirect = this.#redirect;
    if (redirect === undefined) super.writeBytes(bytes);
    else uncaptured(() => redirect(Buffer.from(bytes).toString()));
  }

  writeLines(lines: Uint8Array, alone: boolean): void {
    if (this.#redirect !== undefined) {
      this.writeBytes(lines);
      return;
    }
    const { shared } = this.queue;
    // Only a full pipe splits a write. So once it has been full, lines go in safe pieces, in case it is shared after all.
    shared.inOnePiece = alone && Math.abs(Date.now() - this.#laggedAt) >= CAUTION_MILLIS;
    this.append(lines, true, 0);
    shared.inOnePiece = false;
    if (shared.lagging[0] === 1) this.#laggedAt = Date.now();
  }

  override standby(waitMillis: number): TextSlot | undefined {
    return this.#redirect === undefined && this.#sender === undefined ? super.standby(waitMillis) : undefined;
  }

  override close(): void | Promise<void> {
    return this.flush();
  }

  protected override send(): void {
    const sender = this.#sender;
    if (sender?.available) {
      if (!this.#relayAll && !sender.busy) this.writer.attempt();
      if (this.queue.size > 0) sender.post(this.queue.take());
    } else if (sender !== undefined) {
      // With nobody to take it over, a worker's output is safe only once the reader has it.
      this.writer.waitUntil(0);
    }
    super.send();
  }

  /** Not batched: the worker goes back to writing for itself as soon as this returns without a backlog. */
  #writeRelayed(bytes: Uint8Array): void {
    this.writeBytes(bytes);
    this.writeBatch();
  }
}

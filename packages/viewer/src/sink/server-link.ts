import { reportDropped } from "@logweave/core/bridge";
import { byEndOfTurn, isExiting } from "@logweave/core/internal";
import { DRAINED, PAGES, QUEUED, type ServerSettings, type ToServer } from "../protocol/thread.ts";
import { type ServerHandle, type ServerListener, startServer } from "./start-server.ts";

const BATCH_CHARACTERS = 64 * 1024;
const MAX_QUEUED_CHARACTERS = 64 * 1024 * 1024;
/** How long, in all, the end of the process or of the sink waits for pages that are still reading. */
const DRAIN_MILLIS = 3000;

/** The application's end of the server. It sends entries in batches, and waits for open pages at the end. */
export class ServerLink {
  readonly #server: ServerHandle;
  readonly #counters = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  #batch = "";
  #count = 0;
  #ticket = 0;
  #waitLeft = DRAIN_MILLIS;

  constructor(settings: Omit<ServerSettings, "counters">, listener: ServerListener) {
    this.#server = startServer({ ...settings, counters: this.#counters }, listener);
  }

  /** Whether any page is open. */
  get watched(): boolean {
    return Atomics.load(this.#counters, PAGES) > 0;
  }

  /** Adds an entry to the history, by the end of this turn. */
  add(line: string): void {
    this.#batch += `${line}\n`;
    this.#count++;
    // Another listener for `exit` is logging, and may be the last code to run.
    if (isExiting()) this.drain();
    else if (this.#batch.length >= BATCH_CHARACTERS) this.flush();
    else if (this.#count === 1) byEndOfTurn(this.flush);
  }

  readonly flush = (): void => {
    if (this.#count === 0) return;
    if (Atomics.load(this.#counters, QUEUED) > MAX_QUEUED_CHARACTERS) {
      reportDropped("browserSink", "the viewer's thread is not keeping up", this.#count);
    } else {
      Atomics.add(this.#counters, QUEUED, this.#batch.length);
      this.#server.post(this.#batch);
    }
    this.#batch = "";
    this.#count = 0;
  };

  /** Sends a message, after the entries so far. */
  send(message: Exclude<ToServer, string>): void {
    this.flush();
    this.#server.post(message);
  }

  /** Blocks until each open page has been sent everything or has stalled, or the time allowed has passed. */
  drain(): void {
    this.send({ type: "drain", ticket: ++this.#ticket });
    while (this.#server.hasThread && this.watched && this.#waitLeft > 0) {
      const drained = Atomics.load(this.#counters, DRAINED);
      if (drained === this.#ticket) return;
      const start = performance.now();
      Atomics.wait(this.#counters, DRAINED, drained, this.#waitLeft);
      this.#waitLeft -= performance.now() - start;
    }
  }

  /** Lets the process end without waiting for the server. */
  unref(): void {
    this.#server.unref();
  }

  async stop(): Promise<void> {
    await this.#server.stop();
  }
}

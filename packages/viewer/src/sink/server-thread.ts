import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { byEndOfTurn, isExiting, reportDropped, resolverOptions } from "@logweave/core/internal";
import { DRAINED, type FromServer, PAGES, QUEUED, type ServerSettings, type ToServer } from "../protocol/thread.ts";

const BATCH_CHARACTERS = 64 * 1024;
const MAX_QUEUED_CHARACTERS = 64 * 1024 * 1024;
/** How long, in all, the end of the process or of the sink waits for pages that are still reading. */
const DRAIN_MILLIS = 3000;
/** By default V8 reserves far more address space for a thread's code, and aborts the process if `ulimit -v` forbids it. */
const RESOURCE_LIMITS = { codeRangeSizeMb: 16 };

/**
 * The application's end of the server. The server has a thread of its own because a write to a stalled page would
 * keep the application's event loop alive, and because only another thread can still write during process.exit().
 */
export class ServerThread {
  readonly #worker: Worker;
  readonly #counters = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  #batch = "";
  #count = 0;
  #ticket = 0;
  #waitLeft = DRAIN_MILLIS;

  constructor(
    settings: Omit<ServerSettings, "counters">,
    onMessage: (message: FromServer) => void,
    onError: (error: Error) => void,
  ) {
    const folder = dirname(createRequire(import.meta.url).resolve("@logweave/viewer/package.json"));
    // Without the application's flags, NODE_OPTIONS and streams: none of its preloads belongs in this thread.
    const isolated = { execArgv: [], env: { NODE_OPTIONS: resolverOptions() }, stdout: true, stderr: true };
    const workerData: ServerSettings = { ...settings, counters: this.#counters };
    const options = { ...isolated, name: "logweave viewer", workerData, resourceLimits: RESOURCE_LIMITS };
    this.#worker = new Worker(join(folder, "dist", "server.js"), options);
    this.#worker.on("message", onMessage).on("error", onError);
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
      this.#worker.postMessage(this.#batch);
    }
    this.#batch = "";
    this.#count = 0;
  };

  /** Sends a message, after the entries so far. */
  send(message: Exclude<ToServer, string>): void {
    this.flush();
    this.#worker.postMessage(message);
  }

  /** Blocks until each open page has been sent everything or has stalled, or the time allowed has passed. */
  drain(): void {
    this.send({ type: "drain", ticket: ++this.#ticket });
    while (this.watched && this.#waitLeft > 0) {
      const drained = Atomics.load(this.#counters, DRAINED);
      if (drained === this.#ticket) return;
      const start = performance.now();
      Atomics.wait(this.#counters, DRAINED, drained, this.#waitLeft);
      this.#waitLeft -= performance.now() - start;
    }
  }

  /** Lets the process end without waiting for the server. */
  unref(): void {
    this.#worker.unref();
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}

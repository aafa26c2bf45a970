// A worker can be terminated at any moment, and its backlog with it. So what stdout or stderr does not take from a
// worker at once is posted to the main thread, where a message arrives entirely or not at all.
import type { BroadcastChannel, MessagePort } from "node:worker_threads";
import { sharedInteger } from "../process/atomics.ts";
import { atExit } from "../process/exit.ts";
import { reportDropped } from "../process/faults.ts";
import { countLines } from "./descriptor-writer.ts";
import { MAX_BACKLOG, PATIENCE_MILLIS } from "./destination.ts";

/** What a message costs beside its bytes. */
const OVERHEAD = 200;

/** Shared integers that every worker inherits from the main thread, for one stream. */
interface Memory {
  /** 1 once the main thread listens. */
  readonly listening: Int32Array;
  /** The size of the messages that are on their way. */
  readonly posted: Int32Array;
  /** 1 while the main thread has a backlog. */
  readonly lagging: Int32Array;
}

const threads = (): typeof import("node:worker_threads") => process.getBuiltinModule("node:worker_threads");
const keyOf = (stream: string): string => `logweave.relay.${stream}`;

function openChannel(stream: string, receive: (bytes: Uint8Array) => void): BroadcastChannel {
  const channel = new (threads().BroadcastChannel)(keyOf(stream));
  channel.onmessage = (event) => receive((event as { data: Uint8Array }).data);
  channel.unref();
  return channel;
}

/** Handles the messages that wait. Bounded, since workers may post as fast as this reads. */
function poll(channel: BroadcastChannel, receive: (bytes: Uint8Array) => void): void {
  for (let left = 2 * (MAX_BACKLOG / OVERHEAD); left > 0; left--) {
    const entry = threads().receiveMessageOnPort(channel as unknown as MessagePort);
    if (entry === undefined) return;
    receive(entry.message);
  }
}

/** The main thread's end. It listens from the moment that a worker is made. */
export class RelayReceiver {
  readonly #stream: string;
  readonly #memory: Memory;
  readonly #receive: (bytes: Uint8Array) => void;
  #channel: BroadcastChannel | undefined;

  constructor(stream: string, lagging: Int32Array, write: (bytes: Uint8Array) => void) {
    const memory = { listening: sharedInteger(), posted: sharedInteger(), lagging };
    this.#stream = stream;
    this.#memory = memory;
    this.#receive = (bytes) => {
      write(bytes);
      Atomics.sub(memory.posted, 0, bytes.length + OVERHEAD);
      Atomics.notify(memory.posted, 0);
    };
    threads().setEnvironmentData(keyOf(stream), memory);
    // Unlike the `worker` event, this comes before the constructor returns.
    process.getBuiltinModule("node:diagnostics_channel").subscribe("worker_threads", () => this.listen());
  }

  listen(): void {
    if (this.#channel !== undefined) return;
    this.#channel = openChannel(this.#stream, this.#receive);
    atExit(() => this.catchUp());
    Atomics.store(this.#memory.listening, 0, 1);
  }

  /** Writes all that has arrived. */
  catchUp(): void {
    if (this.#channel !== undefined && this.#memory.posted[0] !== 0) poll(this.#channel, this.#receive);
  }
}

/** A worker's end. */
export class RelaySender {
  readonly #stream: string;
  readonly #memory: Memory | undefined;
  #channel: BroadcastChannel | undefined;
  #stalled = false;

  constructor(stream: string) {
    this.#stream = stream;
    this.#memory = threads().getEnvironmentData(keyOf(stream)) as Memory | undefined;
  }

  /** False if the main thread does not log to this stream, or did not when the worker was made. */
  get available(): boolean {
    return this.#memory !== undefined && Atomics.load(this.#memory.listening, 0) === 1;
  }

  /** Whether earlier output is still on its way, which a direct write would overtake. */
  get busy(): boolean {
    const memory = this.#memory as Memory;
    // In this order: the main thread notes its backlog before it counts a message as received.
    return Atomics.load(memory.posted, 0) !== 0 || Atomics.load(memory.lagging, 0) !== 0;
  }

  post(bytes: Uint8Array): void {
    const { posted } = this.#memory as Memory;
    // A broadcast reaches the other workers too, which discard it.
    this.#channel ??= openChannel(this.#stream, () => {});
    poll(this.#channel, () => {});
    for (let size = Atomics.load(posted, 0); size > MAX_BACKLOG; size = Atomics.load(posted, 0)) {
      this.#stalled ||= Atomics.wait(posted, 0, size, PATIENCE_MILLIS) === "timed-out";
      if (!this.#stalled) continue;
      reportDropped(this.#stream, "the main thread has stopped taking a worker's output", countLines(bytes));
      return;
    }
    this.#stalled = false;
    Atomics.add(posted, 0, bytes.length + OVERHEAD);
    this.#channel.postMessage(bytes);
  }
}

import { performance } from "node:perf_hooks";
import { reportDropped, warn } from "@logweave/core/bridge";
import { byEndOfTurn, reasonOf } from "@logweave/core/internal";
import { pause, retryMillis } from "./confirm.ts";
import type { LineQueue } from "./line-queue.ts";

/** How long the feeder may keep the event loop before the application gets a turn. */
const SLICE_MILLIS = 8;
/** At exit, how much is handed to a destination that cannot confirm it any more, and so may only be hoarding it. */
const UNCONFIRMED_CHARACTERS = 32 * 1024 * 1024;

/** Where lines go. Either call may throw, or give a promise that is waited for. */
export interface Target {
  send(line: string): unknown;
  flush(): unknown;
}

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

/** Moves lines to a target, a batch at a time, no faster than it confirms them, and tries again when it fails. */
export class Feeder {
  /** Called when a line has been sent, and when lines have been confirmed or given up. */
  onProgress: () => void = () => {};
  readonly #queue: LineQueue;
  readonly #target: Target;
  readonly #attempts: number;
  /** Lines taken and not yet confirmed, of which the first `#sent` have been sent. */
  #batch: string[] = [];
  #sent = 0;
  /** A line is with an asynchronous `send`, which must finish before the next may start. */
  #sending = false;
  /** A `send` has been called and has not returned. */
  #calling = false;
  #resending = false;
  #failures = 0;
  #running = false;

  constructor(queue: LineQueue, target: Target, attempts: number) {
    this.#queue = queue;
    this.#target = target;
    this.#attempts = attempts;
  }

  /** The lines that are not yet confirmed. */
  get backlog(): number {
    return this.#queue.length + this.#batch.length;
  }

  /** Sends the first lines before it returns, and goes on until none is left. */
  start(): void {
    if (!this.#running) void this.#run();
  }

  /** For the end of the process: sends what can be sent without waiting, and gives up the rest. */
  finish(): void {
    let unconfirmed = 0;
    let characters = 0;
    // It is the destination that ends the process, as some do on a fatal record, which must not come twice.
    if (this.#calling) this.#sent++;
    this.#calling = false;
    try {
      while (!this.#sending && characters < UNCONFIRMED_CHARACTERS && this.#refill()) {
        while (!this.#sending && this.#sent < this.#batch.length) {
          this.#sending = isPromise(ignoringFailure(this.#target.send(this.#batch[this.#sent] as string)));
          if (!this.#sending) this.#sent++;
        }
        if (this.#sending) break;
        const confirmed = !isPromise(ignoringFailure(this.#target.flush()));
        unconfirmed = confirmed ? 0 : unconfirmed + this.#batch.length;
        characters = confirmed ? 0 : this.#batch.reduce((sum, line) => sum + line.length, characters);
        this.#forget();
      }
      this.abandon("the process exited before the destination was ready");
    } catch (error) {
      this.abandon(error);
    }
    if (unconfirmed > 0) warn(`spooling: the process exited before the destination confirmed ${unconfirmed} records`);
  }

  /** Gives up every line that is not confirmed. If the target `holds` the batch, that is the target's to count. */
  abandon(cause: unknown, holds = false): void {
    if (holds) this.#forget();
    if (this.backlog > 0) reportDropped("spooling", cause, this.backlog);
    this.#queue.clear();
    this.#forget();
  }

  async #run(): Promise<void> {
    this.#running = true;
    let sliceEnd = performance.now() + SLICE_MILLIS;
    while (this.#refill()) {
      const batch = this.#batch;
      const flushing = this.#sent === batch.length;
      try {
        this.#calling = !flushing;
        const result = flushing ? this.#target.flush() : this.#target.send(batch[this.#sent] as string);
        this.#calling = false;
        if (isPromise(result)) {
          this.#sending = !flushing;
          await result;
        }
        this.#sending = false;
        if (batch === this.#batch) this.#succeeded(flushing);
      } catch (error) {
        this.#calling = false;
        this.#sending = false;
        if (batch === this.#batch) await pause(this.#failed(flushing, error));
      }
      if (this.backlog > 0 && performance.now() > sliceEnd) {
        // Not setImmediate: in `beforeExit` that would revive the event loop, and the event would come again.
        await new Promise<void>(byEndOfTurn);
        sliceEnd = performance.now() + SLICE_MILLIS;
      }
    }
    this.#running = false;
  }

  #succeeded(flushing: boolean): void {
    if (flushing) this.#forget();
    else this.#sent++;
    // Sending a batch again is no progress: it is the flush that fails.
    if (!flushing && this.#resending) return;
    this.#resending = false;
    this.#failures = 0;
    this.onProgress();
  }

  /** Gives the time to wait. A failed flush does not say what arrived, so its whole batch is sent again. */
  #failed(flushing: boolean, error: unknown): number {
    if (++this.#failures >= this.#attempts) {
      const lost = flushing ? this.#batch.splice(0) : this.#batch.splice(this.#sent, 1);
      reportDropped("spooling", error, lost.length);
      this.#failures = 0;
      this.#resending = false;
      this.onProgress();
    } else {
      warn(`spooling: the destination failed, and will be tried again: ${reasonOf(error)}`);
      this.#resending ||= flushing;
    }
    if (flushing) this.#sent = 0;
    return retryMillis(this.#failures);
  }

  #forget(): void {
    this.#batch = [];
    this.#sent = 0;
  }

  /** Whether there is a batch to work on. */
  #refill(): boolean {
    try {
      if (this.#batch.length === 0 && this.#queue.length > 0) this.#batch = this.#queue.take();
    } catch (error) {
      this.abandon(error);
      this.onProgress();
    }
    return this.#batch.length > 0;
  }
}

function ignoringFailure(result: unknown): unknown {
  if (isPromise(result)) result.then(undefined, () => {});
  return result;
}

import { performance } from "node:perf_hooks";
import { clearTimeout, setTimeout } from "node:timers";
import { reportDropped, warn } from "@logweave/core/bridge";
import { byEndOfTurn, isExiting } from "@logweave/core/internal";
import type { Report } from "../protocol/thread.ts";
import { ExportThread } from "./export-thread.ts";
import type { Settings } from "./options.ts";

const BATCH_RECORDS = 128;
const MAX_QUEUED_CHARACTERS = 32 * 1024 * 1024;
/** How long a wait allows for the SDK to load, before the collector's own time starts. */
const START_MILLIS = 10_000;
/** Each accepted batch starts the wait anew, up to this many times `flushMillis` in all. */
const MOST_WAITS = 10;

/** Accounts for every event: it is on its way, was accepted by the collector, or has been reported as dropped. */
export class Outbox {
  readonly #settings: Settings;
  readonly #thread: ExportThread;
  readonly #waiters = new Set<() => void>();
  #batch: string[] = [];
  #taken = 0;
  #settled = 0;
  #acceptedBatches = 0;
  #characters = 0;
  #ready = false;
  /** Why no more events are taken. */
  #stopped: string | undefined;
  /** What is left of the time that the end of the process may wait. */
  #exitMillisLeft: number;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#exitMillisLeft = MOST_WAITS * settings.flushMillis;
    this.#thread = new ExportThread(settings, (report) => this.#onReport(report));
  }

  /** Whether there is room for another event. If not, it is reported as dropped, and need not be made. */
  admits(): boolean {
    // A loop that logs gives the event loop no chance to bring the news of finished exports.
    if (this.#isFull()) this.#thread.poll();
    const refusal = this.#stopped ?? (this.#isFull() ? "its queue is full" : undefined);
    if (refusal !== undefined) reportDropped("otelSink", refusal);
    return refusal === undefined;
  }

  add(event: string): void {
    this.#taken++;
    this.#characters += event.length;
    this.#batch.push(event);
    // Another listener for `exit` is logging, and may be the last code to run.
    if (isExiting()) this.finish();
    else if (this.#batch.length >= BATCH_RECORDS) this.#post();
    else if (this.#batch.length === 1) byEndOfTurn(this.#post);
  }

  /** Resolves when the events so far are settled, or the time is up. Those that are not stay on their way. */
  async flush(): Promise<void> {
    const target = this.#hurry();
    await this.#wait(() => this.#ready || this.#settled >= target, START_MILLIS);
    for (const [until, millis] of this.#waits(target, MOST_WAITS * this.#settings.flushMillis)) {
      await this.#wait(until, millis);
    }
  }

  /** The flush for the end of the process: it blocks, and gives up what is not settled in time. */
  finish(): void {
    const target = this.#hurry();
    this.#thread.block(() => this.#ready || this.#settled >= target, START_MILLIS);
    const start = performance.now();
    for (const [until, millis] of this.#waits(target, this.#exitMillisLeft)) this.#thread.block(until, millis);
    this.#exitMillisLeft -= performance.now() - start;
    if (this.#settled < target) this.#stop(this.#lateness("the end of the process"));
  }

  async close(): Promise<void> {
    this.#stopped ??= "it is closed";
    await this.flush();
    this.#thread.poll();
    this.#stop(this.#lateness("close()"));
    await this.#thread.stop();
  }

  #isFull(): boolean {
    const queued = this.#taken - this.#settled;
    return queued >= this.#settings.batching.maxQueueSize || this.#characters >= MAX_QUEUED_CHARACTERS;
  }

  readonly #post = (): void => {
    if (this.#batch.length > 0) this.#thread.send(this.#batch);
    this.#batch = [];
  };

  /** Asks for all to be exported now, and gives the count of settled events at which that is done. */
  #hurry(): number {
    this.#post();
    if (this.#settled < this.#taken) this.#thread.send("flush");
    return this.#taken;
  }

  /** The waits for `target` to be settled: another follows each in which the collector has accepted something. */
  *#waits(target: number, mostMillis: number): Generator<[until: () => boolean, millis: number]> {
    const deadline = performance.now() + mostMillis;
    for (let left = mostMillis; left > 0 && this.#settled < target; left = deadline - performance.now()) {
      const before = this.#acceptedBatches;
      const moved = () => this.#settled >= target || this.#acceptedBatches > before;
      yield [moved, Math.min(left, this.#settings.flushMillis)];
      // The application may have kept the event loop from bringing the news.
      this.#thread.poll();
      if (!moved()) return;
    }
  }

  #wait(until: () => boolean, millis: number): Promise<void> | undefined {
    if (until()) return undefined;
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.#waiters.delete(check);
        resolve();
      };
      const check = (): void => void (until() && done());
      const timer = setTimeout(done, millis);
      this.#waiters.add(check);
    });
  }

  #onReport(report: Report): void {
    if (report.type === "ready") this.#ready = true;
    else if (report.type === "warning") warn(`otelSink: ${report.text}`);
    else if (report.type === "failed") {
      warn(`otelSink: ${report.reason}`);
      this.#stop(report.reason);
    }
    // With nothing on its way, a report is about events that were given up, and counted then.
    else if (this.#settled < this.#taken) {
      if (report.reason !== undefined) reportDropped("otelSink", report.reason, report.count);
      if (report.type === "settled") {
        if (report.reason === undefined) this.#acceptedBatches++;
        this.#settled += report.count;
        this.#characters -= report.characters;
      }
    }
    for (const check of this.#waiters) check();
  }

  /** Takes no more events, and gives up those on their way. */
  #stop(reason: string): void {
    this.#stopped ??= reason;
    if (this.#settled < this.#taken) reportDropped("otelSink", reason, this.#taken - this.#settled);
    this.#settled = this.#taken;
    this.#batch = [];
  }

  #lateness(event: string): string {
    const { url, flushMillis } = this.#settings;
    return `${new URL(url).origin} had not accepted the last records in time (flushMillis: ${flushMillis}) at ${event}`;
  }
}

import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { performance } from "node:perf_hooks";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { reasonOf, resolverOptions } from "@logweave/core/internal";
import type { ExportSettings, Report, Request, ThreadData } from "../protocol/thread.ts";

/**
 * The application's end of the thread in which the SDK runs. There its requests and diagnostics are out of reach of
 * the application's instrumentation and bridges, its retries hold no process open, and it can still send at `exit`.
 */
export class ExportThread {
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #reportCount = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  readonly #onReport: (report: Report) => void;

  constructor(settings: ExportSettings, onReport: (report: Report) => void) {
    const folder = dirname(createRequire(import.meta.url).resolve("@logweave/otel/package.json"));
    const { port1, port2 } = new MessageChannel();
    const workerData: ThreadData = { settings, port: port2, reportCount: this.#reportCount };
    // Without the application's flags and streams: none of its preloads belongs in this thread.
    const { NODE_OPTIONS: _options, NODE_DEBUG: _debug, ...env } = process.env;
    const isolated = { execArgv: [], env: { ...env, NODE_OPTIONS: resolverOptions() }, stdout: true, stderr: true };
    const options = { ...isolated, name: "logweave otel", workerData, transferList: [port2] };
    this.#worker = new Worker(join(folder, "dist", "exporter.js"), options);
    this.#worker.on("error", (error) => onReport({ type: "failed", reason: reasonOf(error) })).unref();
    this.#port = port1.on("message", onReport);
    this.#port.unref();
    this.#onReport = onReport;
  }

  send(request: Request): void {
    this.#port.postMessage(request);
  }

  /** Takes in the reports that have arrived, without waiting for the event loop. */
  poll(): void {
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      this.#onReport(next.message);
    }
  }

  /** Blocks, taking in reports, until the condition holds or the time is up. */
  block(until: () => boolean, millis: number): void {
    const deadline = performance.now() + millis;
    for (;;) {
      const seen = Atomics.load(this.#reportCount, 0);
      this.poll();
      const left = Math.max(deadline - performance.now(), 0);
      if (until() || left === 0) return;
      Atomics.wait(this.#reportCount, 0, seen, left);
    }
  }

  async stop(): Promise<void> {
    this.#port.close();
    await this.#worker.terminate();
  }
}

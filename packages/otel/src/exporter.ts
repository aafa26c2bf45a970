// The entry of the exporter's thread.
import { workerData } from "node:worker_threads";
import { startPipeline } from "./exporter/pipeline.ts";
import { describe } from "./exporter/reasons.ts";
import type { Report, Request, ThreadData } from "./protocol/thread.ts";

const { settings, port, reportCount }: ThreadData = workerData;

function report(message: Report): void {
  port.postMessage(message);
  Atomics.add(reportCount, 0, 1);
  Atomics.notify(reportCount, 0);
}

// The application's thread may be blocked at its exit, where it would never hear the worker's `error` event.
process.on("uncaughtException", (error) => report({ type: "failed", reason: describe(error) }));

const pipeline = startPipeline(settings, report);
port.on("message", (request: Request) => (request === "flush" ? pipeline.flush() : pipeline.add(request)));
report({ type: "ready" });

import { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { addressSpaceLimit, resolverOptions } from "@logweave/core/internal";
import type { FromServer, ServerSettings, ToServer } from "../protocol/thread.ts";
import { serve } from "../server/serve.ts";

/** With less address space than this, a thread would not fit, or would leave the application too little. */
const ROOM_FOR_THREAD = 1024 ** 3;
const SMALL_HISTORY_BYTES = 8 * 1024 ** 2;
/** A write to a stalled page keeps the process alive, so silent connections are closed. The page then reconnects. */
const SILENCE_MILLIS = 3000;

/** A running server. */
export interface ServerHandle {
  /** Whether it goes on working while the application's thread is blocked. */
  readonly hasThread: boolean;
  post(message: ToServer): void;
  /** Lets the process end without waiting for the server. */
  unref(): void;
  stop(): Promise<unknown>;
}

export interface ServerListener {
  message(message: FromServer): void;
  error(error: Error): void;
}

/**
 * Starts the server, in a thread of its own if there is room for one. A thread can still write during process.exit(),
 * and its sockets do not keep the application alive. But under `ulimit -v`, V8 aborts the process if one does not fit.
 */
export function startServer(settings: ServerSettings, listener: ServerListener): ServerHandle {
  return freeAddressSpace() < ROOM_FOR_THREAD ? startInThisThread(settings, listener) : startWorker(settings, listener);
}

function startWorker(workerData: ServerSettings, listener: ServerListener): ServerHandle {
  const folder = dirname(createRequire(import.meta.url).resolve("@logweave/viewer/package.json"));
  const worker = new Worker(join(folder, "dist", "server.js"), {
    name: "logweave viewer",
    workerData,
    // Without the application's flags, NODE_OPTIONS and streams: none of its preloads belongs in this thread.
    execArgv: [],
    env: { NODE_OPTIONS: resolverOptions() },
    stdout: true,
    stderr: true,
    // By default V8 reserves hundreds of MB of address space for a thread's code.
    resourceLimits: { codeRangeSizeMb: 16 },
  });
  worker.on("message", listener.message).on("error", listener.error);
  return {
    hasThread: true,
    post: (message) => worker.postMessage(message),
    unref: () => worker.unref(),
    stop: () => worker.terminate(),
  };
}

function startInThisThread(settings: ServerSettings, listener: ServerListener): ServerHandle {
  const port = Object.assign(new EventEmitter(), { postMessage: listener.message });
  const server = serve(port, settings, listener.error, SMALL_HISTORY_BYTES);
  // Keeps the page's requests, with their token, from httpBinder and tracers, which patch the prototype.
  server.emit = EventEmitter.prototype.emit;
  server.setTimeout(SILENCE_MILLIS).on("connection", (socket) => socket.unref());
  return {
    hasThread: false,
    post: (message) => void port.emit("message", message),
    unref: () => void server.unref(),
    async stop() {
      // The last records are written in this turn of the event loop.
      await new Promise((resolve) => setImmediate(resolve));
      server.close().closeAllConnections();
    },
  };
}

/** The bytes that `ulimit -v` still allows. Only Linux tells. */
function freeAddressSpace(): number {
  const limit = addressSpaceLimit();
  if (limit === Number.POSITIVE_INFINITY) return limit;
  const usedKb = /^VmSize:\s+(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"))?.[1];
  return limit - Number(usedKb ?? 0) * 1024;
}

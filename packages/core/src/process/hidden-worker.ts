import type { Worker } from "node:worker_threads";
import { addressSpaceLimit } from "./address-space.ts";
import { imitatesNode } from "./host.ts";

/**
 * Runs a script in a small thread that the application does not notice: it repeats no preload, has no `worker` event,
 * and does not keep the process alive. Undefined where no thread can be started; it may also fail later, silently.
 */
export function startHiddenWorker(source: string, workerData: unknown): Worker | undefined {
  // Under `ulimit -v`, V8 aborts the process if a thread's reservations do not fit, or leave the application too little.
  if (imitatesNode() || Number.isFinite(addressSpaceLimit())) return undefined;
  try {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const options = {
      eval: true,
      name: "logweave",
      workerData,
      // No preloads, no NODE_OPTIONS, and no pipes into the application's streams.
      execArgv: [],
      env: {},
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: 1, codeRangeSizeMb: 16 },
    };
    const worker = unannounced(() => new Worker(source, options));
    worker.on("error", () => {}).unref();
    return worker;
  } catch {
    // The permission model, or a limit on threads.
    return undefined;
  }
}

/** Keeps a worker from the process's `worker` event, which Node emits in a tick that the constructor queues. */
function unannounced(create: () => Worker): Worker {
  let worker: Worker | undefined;
  let undo = (): void => {};
  process.nextTick(() => {
    if (process.listenerCount("worker") === 0) return;
    const own = Object.getOwnPropertyDescriptor(process, "emit");
    const { emit } = process;
    const filtered = (...args: unknown[]): unknown =>
      args[0] === "worker" && args[1] === worker ? false : Reflect.apply(emit, process, args);
    Reflect.defineProperty(process, "emit", { value: filtered, configurable: true, writable: true });
    undo = () => void (own ? Reflect.defineProperty(process, "emit", own) : Reflect.deleteProperty(process, "emit"));
  });
  try {
    worker = create();
    return worker;
  } finally {
    process.nextTick(() => undo());
  }
}

/** The process, on a runtime with Node's built-in modules; undefined in a browser. */
export function host(): NodeJS.Process | undefined {
  return typeof process === "object" && typeof process.getBuiltinModule === "function" ? process : undefined;
}

/** 0 on the main thread, otherwise the worker's id. */
export function currentThreadId(): number {
  threadId ??= host()?.getBuiltinModule("node:worker_threads").threadId ?? 0;
  return threadId;
}

let threadId: number | undefined;

/** Whether this is the thread on which Node runs module hooks. It repeats each `--require`, but runs no application. */
export function isLoaderThread(): boolean {
  return currentThreadId() !== 0 && host()?.getBuiltinModule("node:worker_threads").parentPort === null;
}

/** Whether this is Bun or Deno. They have Node's modules, but not its threads, handles or free access to /proc. */
export function imitatesNode(): boolean {
  return process.versions.bun !== undefined || process.versions.deno !== undefined;
}

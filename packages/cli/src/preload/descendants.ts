import type { WorkerOptions } from "node:worker_threads";
import { identityOf } from "@logweave/core/internal";

/** Tells a forked child which stdout the merged stream has. */
const STDOUT_VARIABLE = "LOGWEAVE_PARENT_STDOUT";

/** Whether this is a forked child whose parent reads its stdout. What it prints is then data, and must stay as it is. */
export function isReadByParent(): boolean {
  const parent = process.env[STDOUT_VARIABLE];
  return process.send !== undefined && parent !== undefined && parent !== identityOf(1);
}

export function announceStdout(): void {
  process.env[STDOUT_VARIABLE] = identityOf(1);
}

/** Makes forked children, cluster workers and worker threads repeat the preload, as they do after `node --import`. */
export function preloadInDescendants(preload: URL): void {
  const option = `--import=${preload.href}`;
  process.execArgv.push(option);
  // A worker inherits the options that Node was really started with, whatever process.execArgv says.
  const threads = process.getBuiltinModule("node:worker_threads") as { Worker: new (...args: never[]) => object };
  threads.Worker = new Proxy(threads.Worker, {
    construct(target, [file, options = {}]: [unknown, WorkerOptions?], newTarget) {
      const start = (execArgv?: string[]): object =>
        Reflect.construct(target, [file, { ...options, execArgv }], newTarget);
      if (options?.execArgv || options?.stdout) return start(options.execArgv);
      try {
        return start(process.execArgv);
      } catch (error) {
        // Options of the whole process, such as V8's, are refused here; they apply to the worker anyway.
        if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INVALID_EXEC_ARGV") throw error;
        return start([option]);
      }
    },
  });
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
}

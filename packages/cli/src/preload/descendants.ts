import type { WorkerOptions } from "node:worker_threads";
import { identityOf, statOf } from "@logweave/core/internal";
import { FLAGS, variableOf } from "../options/flags.ts";

/** Tells a child which stdout the merged stream has. */
const STDOUT_VARIABLE = "LOGWEAVE_PARENT_STDOUT";

/** Whether this is a worker thread, or a forked child of an application that is being captured. */
export function isDescendant(): boolean {
  const forked = process.send !== undefined && process.env[STDOUT_VARIABLE] !== undefined;
  return forked || !process.getBuiltinModule("node:worker_threads").isMainThread;
}

/** Whether this is a child whose parent reads its stdout. What it prints is then data, and must stay as it is. */
export function isReadByParent(): boolean {
  const parent = process.env[STDOUT_VARIABLE];
  if (parent === undefined || parent === identityOf(1)) return false;
  // Node gives a child a socket to print to, whereas a shell's `| tee` or `> file` still wants the merged stream.
  // On Windows both kinds of pipe look alike, and only a forked child can be told.
  return process.send !== undefined || statOf(1)?.isSocket() === true;
}

/** Leaves in the environment what a descendant's preload needs. It may start in another folder. */
export function announceToDescendants(): void {
  if (!process.getBuiltinModule("node:worker_threads").isMainThread) return;
  const { env } = process;
  env[STDOUT_VARIABLE] = identityOf(1);
  for (const [name, { takes }] of Object.entries(FLAGS)) {
    const file = takes === "FILE" && env[variableOf(name)]?.trim();
    if (file && file !== "-") env[variableOf(name)] = process.getBuiltinModule("node:path").resolve(file);
  }
}

/** In a descendant that was given an environment of its own, sets the variables that the preload's address carries. */
export function restoreVariables(preload: string): void {
  if (process.env[STDOUT_VARIABLE] !== undefined || !preload.includes("?")) return;
  for (const [name, value] of new URL(preload).searchParams) process.env[name] ??= value;
}

/** Makes forked children, cluster workers and worker threads repeat the preload, as they do after `node --import`. */
export function preloadInDescendants(preload: URL): void {
  // Other users can read a command line, and a collector's address may hold a password.
  const flags = Object.keys(FLAGS).filter((name) => name !== "otlp");
  for (const name of [STDOUT_VARIABLE, ...flags.map(variableOf)]) {
    const value = process.env[name];
    if (value) preload.searchParams.set(name, value);
  }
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

import type { WorkerOptions } from "node:worker_threads";
import { isPlainObject, patch } from "@logweave/core/bridge";
import { FLAGS, variableOf } from "../options/flags.ts";
import { Inherited } from "./inheritance.ts";
import { optionsForChild, registerUrl, withPreload } from "./node-options.ts";
import { childOfThisProcess, stdioIdentity, UNCAPTURED_WORKER } from "./role.ts";

const { getBuiltinModule } = process;

/** Lets the Node processes that this one starts, directly or not, join its stream. */
export function announceToChildren(): void {
  process.env[Inherited.stdio] = stdioIdentity();
  process.env.NODE_OPTIONS = withPreload(process.env.NODE_OPTIONS);
}

/** In a descendant that was given an environment of its own, sets the variables that the preload's address carries. */
export function restoreVariables(preload: string): void {
  if (process.env[Inherited.stdio] !== undefined || !preload.includes("?")) return;
  for (const [name, value] of new URL(preload).searchParams) process.env[name] ??= value;
}

/** Makes forked children and worker threads repeat the preload even if they are given an environment of their own. */
export function addPreloadToExecArgv(): void {
  const preload = registerUrl();
  // Other users can read a command line, and a server's address may hold a password.
  const flags = Object.entries(FLAGS).flatMap(([name, { takes }]) => (takes === "URL" ? [] : variableOf(name)));
  for (const name of [Inherited.stdio, Inherited.folder, ...flags]) {
    const value = process.env[name];
    if (value) preload.searchParams.set(name, value);
  }
  process.execArgv.push(`--import=${preload.href}`);
}

/** Leaves a worker alone whose stdout its parent reads, and gives the others the preload that `execArgv` has gained. */
export function watchWorkers(beforeStart: () => void): void {
  const threads = getBuiltinModule("node:worker_threads");
  (threads as { Worker: object }).Worker = new Proxy(threads.Worker, {
    construct(target, [file, options = {}]: [unknown, WorkerOptions?], newTarget) {
      const start = (execArgv?: string[]): object =>
        Reflect.construct(target, [file, { ...options, execArgv }], newTarget);
      const added = process.execArgv.filter((option) => /^--import=.*\/register(-pnp)?\.js\?/.test(option));
      beforeStart();
      threads.setEnvironmentData(UNCAPTURED_WORKER, Boolean(options?.stdout || options?.stderr));
      try {
        if (options?.execArgv || added.length === 0) return start(options?.execArgv);
        // A worker inherits the options that Node was really started with, whatever process.execArgv says.
        return start(process.execArgv);
      } catch (error) {
        // Options of the whole process, such as V8's, are refused here; they apply to the worker anyway.
        if (options?.execArgv || (error as NodeJS.ErrnoException).code !== "ERR_WORKER_INVALID_EXEC_ARGV") throw error;
        return start(added);
      } finally {
        threads.setEnvironmentData(UNCAPTURED_WORKER, false);
      }
    },
  });
}

/** What Node passes to `ChildProcess.prototype.spawn`. */
interface SpawnRequest {
  readonly stdio?: unknown;
  readonly args?: unknown[];
  envPairs?: string[];
}

/** Calls back before any child process starts. */
export function watchChildren(beforeStart: () => void): void {
  const children = getBuiltinModule("node:child_process");
  for (const method of ["spawnSync", "execSync", "execFileSync"] as const) {
    patch(children, method, (original) => (...args: unknown[]) => {
      beforeStart();
      return Reflect.apply(original, children, withOptionsForChild(args));
    });
  }
  const prototype = children.ChildProcess.prototype as unknown as { spawn(request: SpawnRequest): unknown };
  patch(
    prototype,
    "spawn",
    (spawn) =>
      function (this: unknown, request: SpawnRequest, ...rest: unknown[]) {
        beforeStart();
        setOptionsForChild(request);
        if (process.platform === "win32") announceIfInherited(request);
        return spawn.call(this, request, ...rest);
      },
  );
}

/** The arguments of `spawnSync` or its kin, which are a command, perhaps a list, and perhaps options. */
function withOptionsForChild(args: unknown[]): unknown[] {
  const [command, ...rest] = args;
  const list = rest.find(Array.isArray);
  const options = rest.find(isPlainObject);
  const env = (options?.env ?? process.env) as NodeJS.ProcessEnv;
  const given = env.NODE_OPTIONS;
  const NODE_OPTIONS = typeof given === "string" ? optionsForChild(given, [command, ...(list ?? [])]) : given;
  if (NODE_OPTIONS === given) return args;
  return [command, ...(list ? [list] : []), { ...options, env: { ...env, NODE_OPTIONS } }];
}

function setOptionsForChild(request: SpawnRequest): void {
  const prefix = "NODE_OPTIONS=";
  const { envPairs, args } = request ?? {};
  if (!Array.isArray(envPairs) || !Array.isArray(args)) return;
  request.envPairs = envPairs.map((pair) =>
    pair.startsWith(prefix) ? prefix + optionsForChild(pair.slice(prefix.length), args) : pair,
  );
}

/** On Windows a child cannot compare its stdout with its parent's, so the parent tells it. */
export function announceIfInherited(request: SpawnRequest): void {
  const { stdio, envPairs } = request;
  const inherits = (fd: number): boolean => {
    const given = Array.isArray(stdio) ? stdio[fd] : stdio;
    return given === "inherit" || (given?.fd ?? given) === fd;
  };
  if (envPairs === undefined || !inherits(1) || !inherits(2)) return;
  const prefix = `${Inherited.stdio}=`;
  request.envPairs = [...envPairs.filter((pair) => !pair.startsWith(prefix)), prefix + childOfThisProcess()];
}

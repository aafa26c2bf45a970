import { identityOf, isLoaderThread, statOf } from "@logweave/core/internal";
import { Inherited } from "./inheritance.ts";
import { isUnderPm2 } from "./pm2.ts";

/** A root begins a merged stream, a descendant joins its ancestor's, and what prints anywhere else is left alone. */
export type Role = "root" | "descendant" | "uncaptured";

/** The key of environment data that tells a worker thread to stay uncaptured. */
export const UNCAPTURED_WORKER = "logweave.alone";

/** What the preload is to do in this thread. */
export function roleOfThread(): Role {
  const threads = process.getBuiltinModule("node:worker_threads");
  if (!threads.isMainThread)
    return isLoaderThread() || threads.getEnvironmentData(UNCAPTURED_WORKER) ? "uncaptured" : "descendant";
  const { env, argv, execArgv } = process;
  // The command has options of its own to read first.
  if (/[\\/]\.?bin[\\/]logweave(\.js)?$/.test(argv[1] ?? "")) return "uncaptured";
  // Node's test runner reads its results from the stdout of each file's process.
  if (env.NODE_TEST_CONTEXT !== undefined || execArgv.includes("--test")) return "uncaptured";
  // What pm2 reads from an application is a log, and not data.
  if (isUnderPm2()) return env[Inherited.mark] === undefined ? "root" : "descendant";
  const announced = env[Inherited.stdio];
  if (announced === undefined) return "root";
  if (printsInto(announced)) return "descendant";
  // Someone wrote the preload on this very command line, and redirected the output. Node gives a child a socket.
  const asked = execArgv.some((option) => option.endsWith("logweave/register"));
  return asked && process.send === undefined && statOf(1)?.isSocket() !== true ? "root" : "uncaptured";
}

/** Announces the stream by the files behind stdout and stderr, which holds however many shells lie between. */
export function stdioIdentity(stdout = 1, stderr = 2): string {
  // There, the identity of a pipe differs in each process.
  return process.platform === "win32" ? "none" : `${identityOf(stdout)},${identityOf(stderr)}`;
}

/** Announces the stream to one child, where the identity of its stdout cannot be known or compared. */
export const childOfThisProcess = (): string => `child of ${process.pid}`;

/** Whether all that this process prints goes to the announced stream. Anything else is somebody's data. */
function printsInto(announced: string): boolean {
  if (announced === `child of ${process.ppid}`) return true;
  const [stdout, stderr] = announced.split(",");
  if (stderr === undefined || identityOf(1) !== stdout) return false;
  // After `2>&1`, both go to stdout.
  return [stderr, stdout].includes(identityOf(2));
}

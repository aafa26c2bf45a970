import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";
import { membersOf, type ProcessTree, signalProcess } from "./process-tree.ts";

/** What the guard clears away. */
export interface Leftovers extends ProcessTree {
  readonly folder: string | undefined;
}

/** The program that finishes the wrapper's work after the wrapper has ended. */
export const HELPER: string = fileURLToPath(new URL("./helper.js", import.meta.url));

/**
 * SIGKILL cannot be passed on, so a small shell waits for the wrapper's end of a pipe to close, and then has the command
 * killed too. Returns the way to dismiss it. Windows, and a container whose first process ends, do this by themselves.
 */
export function startGuard(leftovers: Leftovers): () => void {
  if (process.platform === "win32" || process.pid === 1) return () => {};
  const helper = [process.execPath, HELPER, "kill", JSON.stringify(leftovers)];
  const guard = spawn("/bin/sh", ["-c", 'read dismissed || exec "$@"', "logweave-guard", ...helper], {
    stdio: ["pipe", "ignore", "ignore"],
    env: { PATH: process.env.PATH },
    detached: true,
  });
  guard.on("error", () => {}).unref();
  (guard.stdin as Socket | null)?.on("error", () => {}).unref();
  return () => void guard.stdin?.end("\n");
}

/** Kills every process of the command. They are stopped first, so that none starts another unnoticed. */
export function killAll(leftovers: Leftovers): void {
  const stopped = new Set<number>();
  for (let before = -1; stopped.size > before; ) {
    before = stopped.size;
    for (const pid of membersOf({ ...leftovers, pids: [...leftovers.pids, ...stopped] }).keys()) {
      signalProcess(pid, "SIGSTOP");
      stopped.add(pid);
    }
  }
  for (const pid of stopped) signalProcess(pid, "SIGKILL");
  if (leftovers.folder !== undefined) rmSync(leftovers.folder, { recursive: true, force: true });
}

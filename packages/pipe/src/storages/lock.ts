import { libc } from "./libc.ts";

const LOCK_EX = 2;
const LOCK_NB = 4;

/**
 * Asks for the kernel's exclusive advisory lock on an open file, without waiting. The lock lasts until the descriptor
 * is closed, however its process ends. It is `"unavailable"` without koffi, or on a file system that has no locks.
 */
export function tryLock(fd: number): "locked" | "busy" | "unavailable" {
  const calls = libc();
  if (!calls) return "unavailable";
  if (calls.flock(fd, LOCK_EX | LOCK_NB) === 0) return "locked";
  return calls.wouldBlock() ? "busy" : "unavailable";
}

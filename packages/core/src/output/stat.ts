import type { BigIntStats } from "node:fs";

/**
 * The status of a descriptor or path; undefined if there is none. It asks for `bigint`, since the ordinary results
 * share a buffer with `realpathSync`: after a pipe's, that stops following links, and the application's next import
 * through one (as under pnpm) comes back empty.
 */
export function statOf(file: number | string): BigIntStats | undefined {
  const { fstatSync, statSync } = process.getBuiltinModule("node:fs");
  try {
    return typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Equal for descriptors and paths that lead to the same file, pipe or terminal. */
export function identityOf(file: number | string | BigIntStats | undefined): string {
  const stats = typeof file === "number" || typeof file === "string" ? statOf(file) : file;
  return stats === undefined ? "none" : `${stats.dev}:${stats.ino}`;
}

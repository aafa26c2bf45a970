import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { root } from "./process.ts";

export type Core = typeof import("../../packages/core/src/index.ts");

/**
 * Core as a new process finds it, with these variables set, and the lines that it has written to stderr since.
 * Its handlers are closed and its files no longer watched after the test.
 */
export async function freshCore(env: Record<string, string> = {}): Promise<Core & { stderr: string[] }> {
  const realm = globalThis as Record<symbol, unknown>;
  for (const key of ["tree", "configuration", "lock", "bean", "levels", "bundles", "faults", "redaction"]) {
    delete realm[Symbol.for(`logweave.${key}`)];
  }
  for (const name of ["LOGWEAVE_CONFIG", "LOGWEAVE_CONFIG_MODULE", "LOGWEAVE_MANAGER"]) vi.stubEnv(name, env[name]);
  vi.resetModules();
  const core = await import("../../packages/core/src/index.ts");
  const { activeConfiguration } = await import("../../packages/core/src/config/active-configuration.ts");
  const state = activeConfiguration();
  const stderr: string[] = [];
  const fs = process.getBuiltinModule("node:fs");
  vi.restoreAllMocks();
  const { writeSync } = fs;
  vi.spyOn(fs, "writeSync").mockImplementation(((fd: number, data: string | Buffer, ...rest: never[]) => {
    if (fd !== 2) return writeSync(fd, data as string, ...rest);
    const [offset = 0, length = data.length - offset] = rest as number[];
    const bytes = typeof data === "string" ? Buffer.from(data) : Buffer.from(data.subarray(offset, offset + length));
    stderr.push(...String(bytes).trimEnd().split("\n"));
    return bytes.length;
  }) as never);
  onTestFinished(async () => {
    for (const watcher of state.watchers.values()) watcher.unbind();
    for (const { sink } of state.made) await sink.close?.();
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });
  return { ...core, stderr };
}

/** Answers recorded from OpenJDK 17. */
export function jdkAnswers<T>(name: string): (T & { id: string; tag: string; error?: string })[] {
  return JSON.parse(readFileSync(join(root, `packages/core/fixtures/jdk/${name}.json`), "utf8"));
}

import { createRequire } from "node:module";
import { dirname } from "node:path";
import { type LevelLike, Logger } from "@logweave/core";
import { type RecordingSink, recordingSink } from "@logweave/core/testing";
import type { Debug } from "debug";
import { onTestFinished, vi } from "vitest";
import { type DebugOptions, debugBinder } from "../src/index.ts";

const require = createRequire(import.meta.url);

/** debug 2.6, 3 and 4, the first two under npm aliases. */
export const VERSIONS = ["debug2", "debug3", "debug"];

/** A new copy of debug, loaded with this DEBUG, which lasts until the end of the test. */
export function load(name: string, namespaces?: string): Debug {
  vi.stubEnv("DEBUG", namespaces);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = dirname(require.resolve(name));
  for (const file of Object.keys(require.cache)) if (dirname(file) === folder) delete require.cache[file];
  const debug = require(name);
  debug.useColors = () => false;
  return debug;
}

/** Binds to the tree, with a new sink on the root, until the end of the test. */
export function bound(options?: DebugOptions): RecordingSink & { unbind(): void } {
  const sink = recordingSink();
  const { unbind } = debugBinder(undefined, undefined, options).bind();
  Logger.getLogger("").addHandler(sink);
  onTestFinished(() => Logger.getLogger("").removeHandler(sink));
  onTestFinished(unbind);
  return { ...sink, unbind };
}

/** Sets a level until the end of the test. */
export function setLevel(name: string, level: LevelLike | null): void {
  Logger.getLogger(name).setLevel(level);
  onTestFinished(() => Logger.getLogger(name).setLevel(null));
}

/** What is written to stderr until the end of the test, without debug's dates. */
export function stderr(): string[] {
  const lines: string[] = [];
  const spy = vi.spyOn(process.stderr, "_write");
  spy.mockImplementation((text, _, done) => {
    lines.push(String(text).replace(/^.*?(Z|GMT) |\n$/g, ""));
    done();
  });
  onTestFinished(() => spy.mockRestore());
  return lines;
}

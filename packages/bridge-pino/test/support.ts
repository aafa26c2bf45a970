import { createRequire } from "node:module";
import { type LevelLike, Logger } from "@logweave/core";
import { type RecordingSink, recordingSink } from "@logweave/core/testing";
import type latest from "pino";
import { onTestFinished } from "vitest";
import { type PinoOptions, pinoBinder } from "../src/index.ts";

const require = createRequire(import.meta.url);

/** pino 8, 9 and 10, the first two under npm aliases. */
export const VERSIONS = ["pino8", "pino9", "pino"].map((name) => ({ name, pino: require(name) as typeof latest }));

/** Binds to a new sink until the end of the test. */
export function bound(options?: PinoOptions): RecordingSink {
  const sink = recordingSink();
  onTestFinished(pinoBinder(undefined, sink, options).bind().unbind);
  return sink;
}

/** Binds to the tree, with a new sink on the root, until the end of the test. */
export function boundToTree(options?: PinoOptions): RecordingSink {
  const sink = recordingSink();
  Logger.getLogger("").addHandler(sink);
  onTestFinished(() => Logger.getLogger("").removeHandler(sink));
  onTestFinished(pinoBinder(undefined, undefined, options).bind().unbind);
  return sink;
}

/** Sets a level until the end of the test. */
export function setLevel(name: string, level: LevelLike | null): void {
  Logger.getLogger(name).setLevel(level);
  onTestFinished(() => Logger.getLogger(name).setLevel(null));
}

/** A destination of the application's own. */
export function memory() {
  const lines: string[] = [];
  const parsed = () => lines.map((line) => JSON.parse(line));
  return {
    lines,
    parsed,
    messages: () => parsed().map(({ msg }) => msg),
    write: (line: string) => void lines.push(line),
  };
}

/** The start of a child's module: binds pino to the tree, which writes JSON to stdout. pino is imported first. */
export const prelude = (name = "pino"): string => `
  import pino from "${name}";
  import { consoleSink, JsonRenderer, Logger } from "@logweave/core";
  import { pinoBinder, pinoSink } from "@logweave/bridge-pino";
  const root = Logger.getLogger("");
  const json = consoleSink(new JsonRenderer());
  root.addHandler(json);
`;

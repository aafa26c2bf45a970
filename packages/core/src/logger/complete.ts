import type { Sink } from "../delivery/sink.ts";
import { standardOutput } from "../output/standard-output.ts";
import { inContext } from "../record/context.ts";
import { inferCaller } from "../record/infer-caller.ts";
import { type MainEntry, mainEntry } from "../record/main-entry.ts";
import { PrettyRenderer } from "../render/pretty-renderer.ts";
import { destinationSink } from "../sinks/destination-sink.ts";
import { tree } from "../tree/tree.ts";
import { getBundle } from "./bundles.ts";

/**
 * Gives all loggers the parts that the small entry leaves out. `startUp` reads the configuration, which happens at
 * the next use of any logger, not at once.
 */
export function completeLoggers(startUp?: () => void): void {
  let stderr: Sink | undefined;
  const parts: MainEntry = {
    startUp: startUp ?? mainEntry().startUp,
    getBundle,
    inferCaller,
    inContext,
    printUnconfigured(record) {
      stderr ??= destinationSink(standardOutput("stderr"), new PrettyRenderer());
      stderr.log(record);
      stderr.flush?.();
    },
  };
  Object.assign(mainEntry(), parts);
  // Loggers that exist already then look at their settings again.
  if (Symbol.for("logweave.tree") in globalThis && !tree().started) tree().changed();
}

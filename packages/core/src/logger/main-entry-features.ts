import type { Sink } from "../delivery/sink.ts";
import { standardOutput } from "../output/standard-output.ts";
import { inContext } from "../record/context.ts";
import { inferCaller } from "../record/infer-caller.ts";
import { isLevel, Level } from "../record/level.ts";
import { isRecord, LogRecord } from "../record/log-record.ts";
import { type MainEntry, mainEntry } from "../record/main-entry.ts";
import { PrettyRenderer } from "../render/pretty-renderer.ts";
import { destinationSink } from "../sinks/destination-sink.ts";
import { entryText } from "../sinks/entry-text.ts";
import { asciiDigits } from "../text/ascii-digits.ts";
import { tree } from "../tree/tree.ts";
import { getBundle } from "./bundles.ts";
import { fastPathFor } from "./fast-path.ts";
import { Logger } from "./logger.ts";
import { nodeOf } from "./logging-methods.ts";
import { keepAsOwnLevel } from "./own-level.ts";

/**
 * Gives all loggers the parts that the small entry leaves out, on Node. `startUp` reads the configuration, which
 * happens at the next use of any logger, not at once.
 */
export function addMainEntryFeatures(startUp: () => void): void {
  let stderr: Sink | undefined;
  addParts({
    startUp,
    fastPathFor,
    printUnconfigured(record) {
      stderr ??= destinationSink(standardOutput("stderr"), new PrettyRenderer());
      stderr.log(record);
      stderr.flush?.();
    },
  });
}

/** The same in a browser, whose bundle then needs none of the code that writes to descriptors. */
export function completeBrowserLoggers(): void {
  let renderer: PrettyRenderer | undefined;
  addParts({
    printUnconfigured(record) {
      renderer ??= new PrettyRenderer();
      console.error(entryText(renderer, record).slice(0, -1));
    },
  });
}

function addParts(platformParts: MainEntry): void {
  Object.assign(
    mainEntry(),
    { getBundle, asciiDigits, keepAsOwnLevel, inferCaller, inContext } satisfies MainEntry,
    platformParts,
  );
  acceptOtherCopies(Level, isLevel);
  acceptOtherCopies(LogRecord, isRecord);
  acceptOtherCopies(Logger, (value) => nodeOf(value as Logger) !== undefined);
  // Loggers that exist already then look at their settings again.
  if (Symbol.for("logweave.tree") in globalThis && !tree().started) tree().changed();
}

/** Makes `instanceof` accept the instances of other copies of this package. A subclass keeps the ordinary test. */
function acceptOtherCopies(type: object, isInstance: (value: unknown) => boolean): void {
  Object.defineProperty(type, Symbol.hasInstance, {
    configurable: true,
    value(this: unknown, value: unknown): boolean {
      try {
        return this === type ? isInstance(value) : Function.prototype[Symbol.hasInstance].call(this, value);
      } catch {
        // A proxy that throws is no instance.
        return false;
      }
    },
  });
}

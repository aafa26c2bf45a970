import { Level, type LogRecord, type Renderer, type Sink } from "@logweave/core";
import { uncaptured } from "@logweave/core/bridge";
import { destinationSink, standardOutput, withStandbyOf } from "@logweave/core/internal";

/**
 * Wraps the sink for stdout, for when its reader leaves, as `head` does. Warnings and errors then go to stderr, where
 * most would have been without logweave. `onText` hears of each record that stands for text printed to stdout.
 */
export function stderrAfterPipeCloses(
  output: Sink,
  renderer: Renderer<string>,
  onText?: (record: LogRecord) => void,
): Sink {
  const stdout = standardOutput("stdout");
  let stderr: Sink | undefined;
  return withStandbyOf(output, {
    log(record) {
      output.log(record);
      if (!stdout.readerGone) return;
      const serious = record.level !== undefined && record.level.value >= Level.WARNING.value;
      stderr ??= destinationSink(standardOutput("stderr"), renderer);
      if (serious) stderr.log(record);
      if (record.source === "stdout" || (record.source === "console" && !serious)) onText?.(record);
    },
    flush: () => output.flush?.(),
    close: () => output.close?.(),
  });
}

/** Captured text never meets the closed pipe. A write in its place gets the EPIPE error that the application is due. */
export function writeIntoClosedPipe({ source }: LogRecord): void {
  const write = (): unknown => (source === "console" ? console.log() : process.stdout.write("\n"));
  process.nextTick(uncaptured, write);
}

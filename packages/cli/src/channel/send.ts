import { Level, type LogRecord, type Sink, tap } from "@logweave/core";
import { destinationSink, standardOutput, tree, withStandbyOf } from "@logweave/core/internal";
import { frame, frameRenderer, Kind } from "./frames.ts";

const NAMES_MILLIS = 250;

/** Sends the flight recorder the records that the levels keep from the stream, and leaves no record in a batch. */
export function sendForRecorder(mark: string, stream: "stdout" | "stderr"): void {
  const output = standardOutput(stream);
  const hidden = unbatched(destinationSink(output, frameRenderer(mark, Kind.hidden)));
  let shown: LogRecord | undefined;
  // A tap without a level hears what the handlers hear, and this one hears it first.
  tap({
    log(record) {
      shown = record;
    },
  });
  const rest: Sink = {
    log(record) {
      if (record !== shown) hidden.log(record);
    },
  };
  tap(rest, Level.FINEST);
}

/** What waits in a batch is lost to SIGKILL, which is what a flight recorder is for. */
export function unbatched(sink: Sink): Sink {
  return withStandbyOf(sink, {
    log(record) {
      sink.log(record);
      void sink.flush?.();
    },
    flush: () => sink.flush?.(),
  });
}

/** Keeps sending the names of new loggers, so that those that are switched off can be listed and switched on too. */
export function sendLoggerNames(mark: string, write: (text: string) => void): void {
  let sent = new Set<string>();
  const send = (): void => {
    const names = tree().names();
    const added = names.filter((name) => !sent.has(name));
    sent = new Set(names);
    if (added.length > 0) write(`${frame(mark, Kind.names, JSON.stringify(added))}\n`);
  };
  process.getBuiltinModule("node:timers").setInterval(send, NAMES_MILLIS).unref();
}

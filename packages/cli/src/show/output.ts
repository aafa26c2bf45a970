import { isatty } from "node:tty";
import type { Renderer, Sink } from "@logweave/core";
import { asRecord, entryText, reasonOf } from "@logweave/core/internal";
import { complain } from "../options/complain.ts";

const BUFFER = 256 * 1024;

/**
 * Writes to stdout at each flush, and waits for as long as the reader takes. Core's `consoleSink` protects an
 * application from its reader and writes errors at once, which a command that only copies records does not need.
 */
export function stdoutSink(renderer: Renderer<string>): Sink {
  const target = { terminal: isatty(1) };
  let buffer = Buffer.allocUnsafe(BUFFER);
  let length = 0;
  const append = (text = ""): void => {
    // A character takes at most three bytes.
    const needed = length + text.length * 3;
    if (needed > buffer.length) buffer = Buffer.concat([buffer.subarray(0, length)], needed * 2);
    length += buffer.write(text, length);
  };
  const flush = async (): Promise<void> => {
    if (length === 0) return;
    const failure = await new Promise((resolve) => process.stdout.write(buffer.subarray(0, length), resolve));
    if (failure) stop(failure);
    length = 0;
  };
  process.stdout.on("error", stop);
  append(renderer.getStreamHead?.() ?? renderer.getHead?.());
  return {
    log: (record) => append(entryText(renderer, asRecord(record), target)),
    flush,
    close() {
      append(renderer.getTail?.());
      return flush();
    },
  };
}

/** Ends the process, since a source may be waiting for input that never comes. */
function stop(failure: unknown): never {
  // A reader that leaves, as `head` does, has seen all that it wants.
  if (/^(?:EPIPE|EOF|ECONNRESET)$/.test((failure as NodeJS.ErrnoException).code ?? "")) process.exit(0);
  complain(`Cannot write to stdout: ${reasonOf(failure)}`);
  process.exit(1);
}

import type { Writable } from "node:stream";
import type { Destination } from "../output/destination.ts";
import { type Writer, writerOutput } from "../output/writer-output.ts";
import { host } from "../process/host.ts";
import { ErrorManager } from "./error-manager.ts";
import { FramedOutput, type Framing } from "./framing.ts";

/** A stream as a handler uses it: closing ends it, unless it is the process's stdout or stderr. */
export function streamOutput(stream: Writer, framing: Framing): Destination {
  if (typeof stream?.write !== "function") throw new TypeError("StreamHandler needs an object with write(text)");
  const output = writerOutput(stream, (error) => framing.fault("a writer", error, ErrorManager.WRITE_FAILURE));
  if (stream === host()?.stdout || stream === host()?.stderr) return new FramedOutput(output, framing);
  const close = (): void | Promise<void> => end(stream as Partial<Writable>, output.close(), framing);
  return new FramedOutput({ ...output, close }, framing);
}

function end(stream: Partial<Writable>, written: void | Promise<void>, framing: Framing): void | Promise<void> {
  try {
    // Only a Node stream is sure to call back.
    if (typeof stream.writableLength !== "number") return void stream.end?.();
    if (stream.destroyed || stream.writableEnded) return written;
    const ended = new Promise<void>((done) => stream.end?.(() => done()));
    return Promise.all([written, ended]).then(
      () => {},
      (error) => framing.fault("a writer", error, ErrorManager.CLOSE_FAILURE),
    );
  } catch (error) {
    framing.fault("a writer", error, ErrorManager.CLOSE_FAILURE);
  }
}

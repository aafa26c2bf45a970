import { Readable, Writable } from "node:stream";
import type { Pipe } from "../pipes/pipe.ts";

/** The two ends of a pipe. */
export interface InputOutputStreams {
  /** Yields what was written. When it ends or is destroyed, the pipe is closed, and later writes fail. */
  input: Readable;
  /** Waits while the pipe is full. Ending it ends `input` after the last byte; destroying it fails `input`. */
  output: Writable;
}

const CHUNK = 64 * 1024;

/** Turns a pipe into Node streams with back-pressure. They take the pipe over: nothing else may use it. */
export function asInputOutputStreams(pipe: Pipe): InputOutputStreams {
  let waiting: { chunk: Uint8Array; done(error?: Error): void } | undefined;
  let wanted = false;
  let ended = false;
  let moving = false;

  function fill(): boolean {
    if (!waiting) return false;
    const write = waiting;
    let count = 0;
    let failure: Error | undefined;
    try {
      if (input.destroyed) throw Object.assign(new Error("The pipe's reader is closed"), { code: "EPIPE" });
      count = pipe.write(write.chunk);
      write.chunk = write.chunk.subarray(count);
    } catch (error) {
      failure = error as Error;
    }
    if (write.chunk.length > 0 && !failure) return count > 0;
    waiting = undefined;
    write.done(failure);
    return true;
  }

  function drain(): boolean {
    if (!wanted || input.destroyed) return false;
    let chunk: Buffer | null;
    try {
      if (pipe.isEmpty() && !ended) return false;
      const buffer = Buffer.allocUnsafe(Math.min(pipe.size, CHUNK));
      chunk = buffer.length === 0 ? null : buffer.subarray(0, pipe.read(buffer));
    } catch (error) {
      input.destroy(error as Error);
      return true;
    }
    wanted = false;
    input.push(chunk);
    return true;
  }

  /** Both steps call out to listeners, which may write or read again; that is picked up by the running loop. */
  function move(): void {
    if (moving) return;
    moving = true;
    try {
      while (fill() || drain());
    } finally {
      moving = false;
    }
  }

  const input: Readable = new Readable({
    read() {
      wanted = true;
      move();
    },
    destroy(error, done) {
      move();
      try {
        pipe.close();
      } catch (failure) {
        return done(error ?? (failure as Error));
      }
      done(error);
    },
  });

  const output = new Writable({
    write(chunk, _encoding, done) {
      waiting = { chunk, done };
      move();
    },
    final(done) {
      ended = true;
      done();
      move();
    },
    destroy(error, done) {
      // A reader must not take a part for the whole.
      if (!ended) input.destroy(error ?? new Error("The pipe's writer was destroyed before it ended"));
      done(error);
    },
  });

  // The writer's error is reported on the writer, and must not also be an uncaught one on an input not yet in use.
  input.on("error", () => {});
  return { input, output };
}

import type { Writable } from "node:stream";
import { uncaptured } from "../delivery/sink.ts";
import { atExit } from "../process/exit.ts";
import { reasonOf, reportDropped, warn } from "../process/faults.ts";
import { host } from "../process/host.ts";
import { type Destination, MAX_BACKLOG } from "./destination.ts";
import { standardOutput } from "./standard-output.ts";

/** A Node stream, or anything else that takes text. */
export interface Writer {
  /** Takes the next piece of output. */
  write(text: string): unknown;
}

const NAME = "a writer";

/** Hands each text to the writer at once. Closing flushes, and leaves the writer open. `onFault` hears of failures too. */
export function writerOutput(writer: Writer, onFault?: (error: unknown) => void): Destination {
  const node = host();
  const { fd, isTTY, on, writableLength } = writer as Partial<Writable & { fd: number; isTTY: boolean }>;
  if (fd === 1 && writer === node?.stdout) return standardOutput("stdout");
  if (fd === 2 && writer === node?.stderr) return standardOutput("stderr");
  const terminal = isTTY === true;
  const drop = (error: unknown): void => {
    reportDropped(NAME, error);
    onFault?.(error);
  };
  if (typeof on === "function" && typeof writableLength === "number")
    return streamOutput(writer as Writable, terminal, drop);
  return { terminal, write: (text) => attempt(() => writer.write(text), drop), flush() {}, close() {} };
}

function attempt(write: () => unknown, drop: (error: unknown) => void): void {
  try {
    const result = uncaptured(write);
    if (result instanceof Promise) result.catch(drop);
  } catch (error) {
    drop(error);
  }
}

function streamOutput(stream: Writable, terminal: boolean, drop: (error: unknown) => void): Destination {
  let unconfirmed = 0;
  const waiting: (() => void)[] = [];
  const confirm = (error?: NodeJS.ErrnoException | null): void => {
    if (error && error.code !== "EPIPE") drop(error);
    if (--unconfirmed === 0) for (const done of waiting.splice(0)) done();
  };
  // Without a listener, a stream's error would end the process.
  stream.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || warn(`${NAME}: ${reasonOf(error)}`));
  const cancel = atExit(() => {
    if (stream.writableLength > 0) reportDropped(NAME, "the process ended before the stream had written", unconfirmed);
  });
  const flush = (): Promise<void> | undefined =>
    unconfirmed > 0 ? new Promise((done) => waiting.push(done)) : undefined;
  const write = (chunk: string | Uint8Array): void => {
    if (stream.writableLength > MAX_BACKLOG) drop("the stream has stopped writing");
    else
      attempt(() => {
        stream.write(chunk, confirm);
        unconfirmed++;
      }, drop);
  };
  return {
    terminal,
    write,
    writeBytes: write,
    flush,
    close: () => flush()?.then(cancel) ?? cancel(),
  };
}

import type { Writable } from "node:stream";
import { atExit } from "../process/exit.ts";
import { reasonOf, reportDropped, warn } from "../process/faults.ts";
import { host } from "../process/host.ts";
import { uncaptured } from "../sinks/sink.ts";
import { type Destination, MAX_BACKLOG } from "./destination.ts";
import { standardOutput } from "./standard-output.ts";

/** A Node stream, or anything else that takes text. */
export interface Writer {
  write(text: string): unknown;
}

const NAME = "a writer";

/** Hands each text to the writer at once. Closing flushes, and leaves the writer open. */
export function writerOutput(writer: Writer): Destination {
  const node = host();
  const { fd, isTTY, on, writableLength } = writer as Partial<Writable & { fd: number; isTTY: boolean }>;
  if (fd === 1 && writer === node?.stdout) return standardOutput("stdout");
  if (fd === 2 && writer === node?.stderr) return standardOutput("stderr");
  const terminal = isTTY === true;
  if (typeof on === "function" && typeof writableLength === "number") return streamOutput(writer as Writable, terminal);
  return { terminal, write: (text) => attempt(() => writer.write(text)), flush() {}, close() {} };
}

function attempt(write: () => unknown): void {
  try {
    const result = uncaptured(write);
    if (result instanceof Promise) result.catch((error) => reportDropped(NAME, error));
  } catch (error) {
    reportDropped(NAME, error);
  }
}

function streamOutput(stream: Writable, terminal: boolean): Destination {
  let unconfirmed = 0;
  const waiting: (() => void)[] = [];
  const confirm = (error?: NodeJS.ErrnoException | null): void => {
    if (error && error.code !== "EPIPE") reportDropped(NAME, error);
    if (--unconfirmed === 0) for (const done of waiting.splice(0)) done();
  };
  // Without a listener, a stream's error would end the process.
  stream.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || warn(`${NAME}: ${reasonOf(error)}`));
  const cancel = atExit(() => {
    if (stream.writableLength > 0) reportDropped(NAME, "the process ended before the stream had written", unconfirmed);
  });
  const flush = (): Promise<void> | undefined =>
    unconfirmed > 0 ? new Promise((done) => waiting.push(done)) : undefined;
  return {
    terminal,
    write(text) {
      if (stream.writableLength > MAX_BACKLOG) return reportDropped(NAME, "the stream has stopped writing");
      attempt(() => {
        stream.write(text, confirm);
        unconfirmed++;
      });
    },
    flush,
    close: () => flush()?.then(cancel) ?? cancel(),
  };
}

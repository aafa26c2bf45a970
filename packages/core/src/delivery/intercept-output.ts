import type { Writable } from "node:stream";
import { patch } from "../process/patch.ts";
import { shared } from "../process/shared.ts";
import { isWriteHooked } from "./output-hooks.ts";
import { uncaptured } from "./sink.ts";

/** What an action would have printed. */
export interface PrintedOutput {
  readonly text: string;
  /** Where the first of it would have gone. */
  readonly stream: "stdout" | "stderr";
  /** Someone's hook on the stream's `write`, such as a test's spy, took the text and passed none of it on. */
  readonly swallowed?: boolean;
}

type Chunk = string | Uint8Array;
type Take = (text: string, stream: PrintedOutput["stream"]) => boolean;

const STREAMS = ["stdout", "stderr"] as const;

let state: { depth: number } | undefined;

function interceptions(): { depth: number } {
  // Released copies of core use this key.
  state ??= shared("withholding", () => ({ depth: 0 }));
  return state;
}

/** Whether {@link interceptOutput} is running. */
export const isIntercepting = (): boolean => interceptions().depth > 0;

/**
 * Runs an action, such as a destination that the application wrote, and returns what it writes to stdout and stderr
 * instead of printing that. Undefined if it writes nothing. Hooks on `console` and on the streams' `write` still run,
 * and no bridge captures anything meanwhile. Writes to stderr that match `spared`, such as a library's own
 * diagnostics, are printed afterwards; so is all of the text if the action throws.
 */
export function interceptOutput(action: () => void, spared?: RegExp): PrintedOutput | undefined {
  const taken: PrintedOutput[] = [];
  const owed: PrintedOutput[] = [];
  const undo = divertOutput((text, stream) => {
    (stream === "stderr" && spared?.test(text) ? owed : taken).push({ text, stream });
    return true;
  });
  const offered: PrintedOutput[] = [];
  const stopWatching = watchHookedWrites((text, stream) => {
    if (stream === "stdout" || !spared?.test(text)) offered.push({ text, stream, swallowed: true });
  });
  interceptions().depth++;
  try {
    uncaptured(action);
  } catch (error) {
    owed.push(...taken);
    throw error;
  } finally {
    interceptions().depth--;
    stopWatching?.();
    undo();
    // Hooks on the stream's own `write` have heard these already.
    for (const { text, stream } of owed) Object.getPrototypeOf(process[stream]).write.call(process[stream], text);
  }
  const writes = taken.length > 0 ? taken : offered;
  const [first] = writes;
  return first && writes.length > 1 ? { ...first, text: writes.map(({ text }) => text).join("") } : first;
}

/** Reports what is given to a `write` that someone has replaced. Returns the undo, if there is such a `write`. */
function watchHookedWrites(heard: (...args: Parameters<Take>) => void): (() => void) | undefined {
  const hooked = STREAMS.filter((name) => isWriteHooked(process[name]));
  if (hooked.length === 0) return undefined;
  const undos = hooked.map((name) =>
    patch(process[name], "write", (write) => (chunk: Chunk, ...rest: unknown[]) => {
      if (typeof chunk === "string" || ArrayBuffer.isView(chunk)) heard(textOf(chunk, rest[0]), name);
      return write.call(process[name], chunk, ...rest);
    }),
  );
  return () => {
    for (const undo of undos) undo();
  };
}

/** Offers all that is written to stdout and stderr to `take`, and prints only what that declines. Returns the undo. */
export function divertOutput(take: Take): () => void {
  const undos: (() => void)[] = [];
  for (const name of STREAMS) {
    const takeChunk = (chunk: Chunk, encoding: unknown): boolean => take(textOf(chunk, encoding), name);
    divert(process[name], takeChunk, undos);
    // A test runner may have given the console streams of its own.
    const own = (console as unknown as Record<string, Writable | undefined>)[`_${name}`];
    if (own !== undefined && own !== process[name]) divert(own, takeChunk, undos);
  }
  return () => {
    for (const undo of undos.reverse()) undo();
  };
}

function divert(stream: Writable, take: (chunk: Chunk, encoding: unknown) => boolean, undos: (() => void)[]): void {
  // A stream that is busy or corked would queue the text, and pass it down only after the undo.
  if (stream.writableLength > 0 || stream.writableCorked > 0 || typeof stream._write !== "function") {
    const undo = patch(stream, "write", (write) => (chunk: Chunk, ...rest: unknown[]) => {
      if (!take(chunk, rest[0])) return write.call(stream, chunk, ...rest);
      const callback = rest.at(-1);
      if (typeof callback === "function") process.nextTick(callback);
      return true;
    });
    undos.push(undo);
    return;
  }
  undos.push(
    patch(stream, "_write", (write) => (chunk: Chunk, encoding: BufferEncoding, done: () => void) => {
      if (take(chunk, encoding)) done();
      else write.call(stream, chunk, encoding, done);
    }),
  );
  if (!stream._writev) return;
  undos.push(
    patch(stream, "_writev", (write) => (writes: { chunk: Chunk; encoding: BufferEncoding }[], done: () => void) => {
      const declined = writes.filter(({ chunk, encoding }) => !take(chunk, encoding));
      if (declined.length === 0) done();
      else write.call(stream, declined.length === writes.length ? writes : declined, done);
    }),
  );
}

function textOf(chunk: Chunk, encoding: unknown): string {
  if (typeof chunk !== "string") return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength).toString();
  const encoded = typeof encoding === "string" && encoding !== "utf8" && Buffer.isEncoding(encoding);
  return encoded ? Buffer.from(chunk, encoding).toString() : chunk;
}

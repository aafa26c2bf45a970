import type { Writable } from "node:stream";
import { patch } from "@logweave/core/bridge";
import { setBlocking } from "./blocking.ts";

type Callback = (error?: Error | null) => void;

/** What is written to a stream. */
export type Chunk = string | Uint8Array;

/** Our own replacements of `write` that have nobody else's hook below them. */
const directWrites = new WeakSet<object>();

/** Whether someone else has replaced the stream's `write`, as test spies and process managers do. */
export function hasForeignHook(stream: Writable): boolean {
  return stream.write !== Object.getPrototypeOf(stream).write && !directWrites.has(stream.write);
}

/**
 * Hands what is written to a stream to `take`, in place of printing it, whenever `capturing()` holds. `take` can print
 * text after all with the function that it is given. Returns the undos.
 *
 * Text is taken at the bottom of the stream, in `_write`. So everyone who hooks `write`, before or after us, hears
 * what they would have heard, and text that they swallow makes no record.
 */
export function divert(
  stream: Writable,
  capturing: () => boolean,
  take: (chunk: Chunk, print: (text: string) => void) => void,
): (() => void)[] {
  const { _write: writeOne, _writev: writeMany } = stream;
  // A worker's streams have `_writev` alone, and the `_write` that they inherit needs it.
  const onlyMany = writeOne === process.getBuiltinModule("node:stream").Writable.prototype._write;
  let blocking = true;
  const stopBlocking = (): void => {
    if (blocking) setBlocking(stream, false);
    blocking = false;
  };
  setBlocking(stream, true);
  const writeBelow = (chunk: Chunk, encoding: BufferEncoding, done: Callback): void => {
    stopBlocking();
    if (onlyMany) writeMany?.call(stream, [{ chunk, encoding }], done);
    else writeOne.call(stream, chunk, encoding, done);
  };
  const print = (text: string): void => writeBelow(text, "utf8", () => {});
  // A sink's own text may wait in the stream's queue, and must still be known when it reaches the bottom.
  const uncaptured = new WeakSet<Uint8Array>();
  const hooked = hasForeignHook(stream);

  const undoWrite = patch(
    stream,
    "write",
    (write) =>
      function (this: Writable, ...args: unknown[]): boolean {
        const queues = stream.writableLength > 0 || stream.writableCorked > 0;
        const [chunk, encoding] = args;
        if (queues && !capturing() && (typeof chunk === "string" || chunk instanceof Uint8Array)) {
          const bytes = Buffer.from(decoded(chunk, encoding));
          uncaptured.add(bytes);
          args[0] = bytes;
        }
        return write.apply(this, args as never);
      },
  );
  if (!hooked) directWrites.add(stream.write);

  const undoBottom = patch(stream, "_write", () => (chunk: Chunk, encoding: BufferEncoding, done: Callback) => {
    if (!capturing() || (typeof chunk !== "string" && uncaptured.has(chunk))) return writeBelow(chunk, encoding, done);
    // Finished first, so that the stream does not queue what a sink prints meanwhile.
    done();
    take(decoded(chunk, encoding), print);
  });
  return [undoWrite, undoBottom, withoutBatches(stream), stopBlocking];
}

/** Makes the stream pass its queue down chunk by chunk. Returns the undo. */
function withoutBatches(stream: Writable): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, "_writev");
  stream._writev = undefined;
  return () => {
    if (own) Object.defineProperty(stream, "_writev", own);
    else delete stream._writev;
  };
}

/** A string in an encoding such as hex stands for bytes. */
function decoded(chunk: Chunk, encoding: unknown): Chunk {
  if (typeof chunk !== "string" || typeof encoding !== "string" || encoding === "utf8") return chunk;
  return Buffer.isEncoding(encoding) ? Buffer.from(chunk, encoding) : chunk;
}

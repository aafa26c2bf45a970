import type { Writable } from "node:stream";
import { patch } from "@logweave/core/bridge";

type Callback = (error?: Error | null) => void;
type Chunk = string | Uint8Array;

/**
 * Offers all that is written to a stream to `take`; what that declines reaches the stream. Returns the undos.
 * `write` is replaced to take text synchronously, and the layer below it for references to `write` that were
 * taken earlier, and for `end(text)`.
 */
export function divert(stream: Writable, take: (chunk: Chunk) => boolean): (() => void)[] {
  // A declined chunk may wait in the stream's queue, and must still be known when it reaches the lower layer.
  const declined = new WeakSet<Uint8Array>();
  const offer = (chunk: Chunk, encoding: unknown): boolean =>
    (typeof chunk === "string" || !declined.has(chunk)) && take(decoded(chunk, encoding));

  // The stream discards what is queued during a _writev, so a sink's own text must then go around the queue.
  const { _write: writeBelow } = stream;
  let inBatch = false;

  const undos = [
    patch(stream, "write", (write) => (chunk: Chunk, ...rest: unknown[]) => {
      const [encoding] = rest;
      const valid = typeof encoding !== "string" || Buffer.isEncoding(encoding);
      // The stream answers wrong arguments with its own errors.
      if (!valid || (typeof chunk !== "string" && !ArrayBuffer.isView(chunk)))
        return write.call(stream, chunk, ...rest);
      const callback = rest.find((argument) => typeof argument === "function") as Callback | undefined;
      if (offer(chunk, encoding)) {
        if (callback) process.nextTick(callback, null);
        return true;
      }
      const bytes = Buffer.from(decoded(chunk, encoding));
      declined.add(bytes);
      if (!inBatch) return write.call(stream, bytes, callback);
      writeBelow.call(stream, bytes, "buffer" as BufferEncoding, callback ?? (() => {}));
      return true;
    }),
    patch(stream, "_write", (write) => (chunk: Chunk, encoding: BufferEncoding, done: Callback) => {
      if (offer(chunk, encoding)) done();
      else write.call(stream, chunk, encoding, done);
    }),
  ];
  if (stream._writev) {
    undos.push(
      patch(stream, "_writev", (write) => (chunks: { chunk: Chunk; encoding: BufferEncoding }[], done: Callback) => {
        inBatch = true;
        const left = chunks.filter(({ chunk, encoding }) => !offer(chunk, encoding));
        inBatch = false;
        if (left.length > 0) write.call(stream, left, done);
        else done();
      }),
    );
  }
  return undos;
}

/** A string in an encoding such as hex stands for bytes. */
function decoded(chunk: Chunk, encoding: unknown): Chunk {
  const plain = typeof chunk !== "string" || typeof encoding !== "string" || /^utf-?8$/i.test(encoding);
  return plain ? chunk : Buffer.from(chunk, encoding as BufferEncoding);
}

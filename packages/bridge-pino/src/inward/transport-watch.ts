import { patch } from "@logweave/core/bridge";
import { reasonOf, warn } from "@logweave/core/internal";
import { planTransport, type ThreadStream, type TransportData } from "../library/transports.ts";

interface Start {
  readonly workerData?: { readonly filename?: unknown; readonly workerData?: TransportData };
}

/**
 * Learns the targets of each transport that this copy of thread-stream starts, and returns the undo. Neither pino nor
 * thread-stream keeps them, and both hold their functions privately, so they are read from the message that starts the
 * worker: a base class slipped under ThreadStream announces each construction, and the next message is that one.
 */
export function watchTransports(threadStream: unknown): () => void {
  if (typeof threadStream !== "function" || typeof threadStream.prototype?.flushSync !== "function") return () => {};
  const base: new () => object = Object.getPrototypeOf(threadStream);
  class Announcing extends base {
    constructor() {
      super();
      readNextStart(this as object as ThreadStream);
    }
  }
  Object.setPrototypeOf(threadStream, Announcing);
  return () => void Object.setPrototypeOf(threadStream, base);
}

function readNextStart(stream: ThreadStream): void {
  const { prototype } = process.getBuiltinModule("node:worker_threads").MessagePort;
  let waiting = true;
  const stop = (): void => {
    if (waiting) undo();
    waiting = false;
  };
  const undo = patch(
    prototype,
    "postMessage",
    (post) =>
      function (this: unknown, message: Start | undefined, ...rest: unknown[]): unknown {
        const { filename, workerData } = message?.workerData ?? {};
        if (waiting && typeof filename === "string" && workerData !== undefined) {
          stop();
          try {
            planTransport(stream, filename, workerData);
          } catch (error) {
            warn(`the pino bridge cannot tell where a transport writes: ${reasonOf(error)}`);
          }
        }
        return Reflect.apply(post, this, [message, ...rest]);
      },
  );
  // For a constructor that throws first.
  queueMicrotask(stop);
}

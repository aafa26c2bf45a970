import type { ReadStream } from "node:tty";
import { patch } from "@logweave/core/bridge";

/**
 * Calls back when the program starts or stops reading single keys. Returns the undo. Asking `process.stdin` would create
 * that stream, which makes the descriptor non-blocking and so breaks `fs.readSync(0)`.
 */
export function watchRawMode(changed: (isRaw: boolean) => void): () => void {
  return patch(
    process.getBuiltinModule("node:tty").ReadStream.prototype,
    "setRawMode",
    (setRawMode) =>
      function (this: ReadStream, mode: boolean): ReadStream {
        const result = setRawMode.call(this, mode);
        changed(this.isRaw);
        return result;
      },
  );
}

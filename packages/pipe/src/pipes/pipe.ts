import { type Backing, checkSize } from "../storages/storage.ts";
import { checkMethods } from "./options.ts";

/** Gives back exactly the bytes that were written to it, in order. No call waits for the other side. */
export interface Pipe extends Disposable {
  /** Where written bytes go now. A pipe that was asked to map a file and could not says `"file"`. */
  readonly backing: Backing;
  /** The number of bytes written and not yet read. */
  readonly size: number;
  /** Moves up to `length` bytes into `buffer` at `offset`, and gives their number: 0 only if empty or asked for none. */
  read(buffer: Uint8Array, offset?: number, length?: number): number;
  /** Takes up to `length` bytes from `buffer` at `offset`, and gives their number: 0 only if full or given none. */
  write(buffer: Uint8Array, offset?: number, length?: number): number;
  /** Whether there is nothing to read. */
  isEmpty(): boolean;
  /** Whether a write would take nothing. */
  isFull(): boolean;
  /** Releases memory and files. Closing again does nothing; every other method then throws. */
  close(): void;
}

/** What one kind of pipe does in its own way. It gets checked arguments, and no call after `close`. */
export interface PipeMethods {
  /** Where written bytes go. */
  backing(): Backing;
  /** The number of bytes written and not yet read. */
  size(): number;
  /** Moves as many bytes as there are, and as fit, into `target`, and gives their number. */
  read(target: Uint8Array): number;
  /** Takes as many bytes of `source` as there is room for, and gives their number. */
  write(source: Uint8Array): number;
  /** Whether a write would take nothing. */
  isFull(): boolean;
  /** Releases what the pipe holds. */
  close(): void;
}

/** A pipe of your own kind. It adds what all pipes share: checks of offsets and lengths, `isEmpty`, and closing once. */
export function customPipe(kind: PipeMethods): Pipe {
  checkMethods("customPipe", kind, ["backing", "size", "read", "write", "isFull", "close"]);
  let closed = false;
  const open = () => {
    if (closed) throw Object.assign(new Error("The pipe is closed"), { code: "ERR_PIPE_CLOSED" });
    return kind;
  };
  const close = () => {
    if (closed) return;
    closed = true;
    kind.close();
  };
  return {
    get backing() {
      return kind.backing();
    },
    get size() {
      return closed ? 0 : kind.size();
    },
    read: (buffer, offset, length) => open().read(part(buffer, offset, length)),
    write: (buffer, offset, length) => open().write(part(buffer, offset, length)),
    isEmpty: () => open().size() === 0,
    isFull: () => open().isFull(),
    close,
    [Symbol.dispose]: close,
  };
}

function part(buffer: Uint8Array, offset = 0, length?: number): Uint8Array {
  if (!ArrayBuffer.isView(buffer) || buffer.BYTES_PER_ELEMENT !== 1) {
    throw new TypeError("buffer must be a Buffer or a Uint8Array");
  }
  if (offset === 0 && length === undefined) return buffer;
  checkSize("offset", offset, 0, buffer.length);
  if (length === undefined) return buffer.subarray(offset);
  checkSize("length", length, 0, buffer.length - offset);
  return buffer.subarray(offset, offset + length);
}

/** The same pipe, which calls `action` once when it has been closed, even if closing failed. */
export function onClose(pipe: Pipe, action: () => void): Pipe {
  return customPipe({
    backing: () => pipe.backing,
    size: () => pipe.size,
    read: (target) => pipe.read(target),
    write: (source) => pipe.write(source),
    isFull: () => pipe.isFull(),
    close() {
      try {
        pipe.close();
      } finally {
        action();
      }
    },
  });
}

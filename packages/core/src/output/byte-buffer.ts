import { host } from "../process/host.ts";

/** Methods of Node's Buffer that skip the argument checks of `write` and `toString`. A browser has none of them. */
interface Memory extends Uint8Array {
  utf8Write?(text: string, offset: number, length: number): number;
  utf8Slice?(start: number, end: number): string;
}

/** Up to this length, a loop has copied a string before a call into the engine has started. */
const SHORT_TEXT = 24;
/** UTF-8 takes at most this many bytes for one UTF-16 code unit. */
const MAX_BYTES_PER_UNIT = 3;

/**
 * Bytes that are being put together, in memory that the owner provides: a destination's batch, for example.
 * When that memory runs out, they move to a larger private copy, at the same offsets, until the owner calls `reset`.
 * So a write never fails, and never flushes half a record.
 *
 * To write directly, call `reserve`, store into `bytes` from `length` on, and advance `length`. Read `bytes` and `view`
 * again after anything that could have moved them: another write, or any of the application's code.
 */
export class ByteBuffer {
  bytes: Memory;
  /** The same memory as `bytes`, for storing several bytes at once. */
  view: DataView;
  /** How many bytes are in use. Lowering it takes back the last ones. */
  length = 0;
  #capacity: number;
  readonly #home: Memory;
  readonly #homeView: DataView;

  /** Takes a size, or the memory itself, which may be part of a SharedArrayBuffer. */
  constructor(memory: number | Uint8Array) {
    this.bytes = this.#home = asMemory(typeof memory === "number" ? new Uint8Array(memory) : memory);
    this.view = this.#homeView = viewOf(this.bytes);
    this.#capacity = this.bytes.length;
  }

  /** Whether the bytes have left the owner's memory. */
  get moved(): boolean {
    return this.bytes !== this.#home;
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.#capacity) this.move(count);
  }

  /** Moves the bytes to private memory with room for `count` more, which frees the owner's memory for another use. */
  move(count = 0): void {
    const larger = asMemory(new Uint8Array(Math.max(this.length + count + 1024, 2 * this.length)));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = viewOf(larger);
    this.#capacity = larger.length;
  }

  /** Returns to the owner's memory, of which the first `length` bytes count as in use. Nothing is copied back. */
  reset(length = 0): void {
    this.length = length;
    if (this.bytes === this.#home) return;
    this.bytes = this.#home;
    this.view = this.#homeView;
    this.#capacity = this.#home.length;
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  writeBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Writes the text as UTF-8. */
  writeText(text: string): void {
    const room = text.length * MAX_BYTES_PER_UNIT;
    this.reserve(room);
    const { bytes, length } = this;
    if (text.length <= SHORT_TEXT) {
      let index = 0;
      for (; index < text.length && text.charCodeAt(index) < 0x80; index++) {
        bytes[length + index] = text.charCodeAt(index);
      }
      if (index === text.length) {
        this.length += index;
        return;
      }
    }
    this.length += bytes.utf8Write?.(text, length, room) ?? encodeInto(text, bytes.subarray(length));
  }

  /** The bytes from `start` on, read as UTF-8. */
  text(start = 0): string {
    return this.bytes.utf8Slice?.(start, this.length) ?? decode(this.bytes.subarray(start, this.length));
  }
}

function asMemory(bytes: Uint8Array): Memory {
  return host()?.getBuiltinModule("node:buffer").Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const encodeInto = (text: string, bytes: Uint8Array): number => new TextEncoder().encodeInto(text, bytes).written;

const decode = (bytes: Uint8Array): string => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

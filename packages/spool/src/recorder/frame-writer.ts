import type { Storage } from "@logweave/pipe/internal";
import { checksum } from "./checksum.ts";
import { FRAME, frameBytes, HEADER, MARKER, viewOf } from "./format.ts";

/** Appends frames to the ring in a file, over the oldest ones. When `append` returns, the kernel has the frame. */
export class FrameWriter {
  readonly #storage: Storage;
  /** The mapped file, where frames are then built in place. */
  readonly #mapped: { bytes: Buffer; view: DataView } | undefined;
  /** The header: in the mapped file itself, or else a copy. */
  readonly #header: Buffer;
  readonly #end: number;
  #offset: number;
  #sequence: number;

  constructor(storage: Storage, next: { offset: number; sequence: number }) {
    const { bytes } = storage;
    this.#storage = storage;
    this.#mapped = bytes && { bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), view: viewOf(bytes) };
    this.#header = this.#mapped?.bytes.subarray(0, HEADER.bytes) ?? Buffer.alloc(HEADER.bytes);
    storage.get(0, this.#header);
    this.#end = storage.capacity;
    this.#offset = next.offset;
    this.#sequence = next.sequence | 0;
  }

  /** Gives false, and changes nothing, if the text is larger than the whole ring. It must not be empty. */
  append(text: string): boolean {
    const mapped = this.#mapped;
    const offset = this.#offset;
    // A UTF-16 unit takes at most three bytes. With that much room the text need not be measured first.
    if (mapped === undefined || offset + FRAME.payload + 3 * text.length > this.#end) return this.#appendMeasured(text);
    this.#offset = offset + buildFrame(mapped.bytes, mapped.view, offset, this.#sequence, text);
    this.#sequence = (this.#sequence + 1) | 0;
    mapped.view.setInt32(HEADER.count, this.#sequence, true);
    return true;
  }

  setHeader(field: number, value: number): void {
    this.#header.writeUint32LE(value >>> 0, field);
    // All of it, at no more cost, which also mends a file that someone has emptied.
    if (this.#mapped === undefined) this.#storage.put(0, this.#header);
  }

  #appendMeasured(text: string): boolean {
    const bytes = frameBytes(Buffer.byteLength(text));
    if (bytes > this.#end - HEADER.bytes) return false;
    if (this.#offset + bytes > this.#end) this.#wrap();
    const frame = Buffer.allocUnsafe(bytes).fill(0, bytes - FRAME.payload);
    buildFrame(frame, viewOf(frame), 0, this.#sequence, text);
    this.#storage.put(this.#offset, frame);
    this.#offset += bytes;
    this.#sequence = (this.#sequence + 1) | 0;
    this.setHeader(HEADER.count, this.#sequence);
    return true;
  }

  /** A frame is never split. Those left behind the last one would outlive younger frames, so they are erased. */
  #wrap(): void {
    this.setHeader(HEADER.wrapped, 1);
    this.#storage.put(this.#offset, new Uint8Array(this.#end - this.#offset));
    this.#offset = HEADER.bytes;
  }
}

/** The marker goes first and the checksum last, so a frame that a kill interrupts shows as torn. Gives its size. */
function buildFrame(bytes: Buffer, view: DataView, offset: number, sequence: number, text: string): number {
  view.setUint32(offset, MARKER, true);
  const length = bytes.write(text, offset + FRAME.payload);
  const size = frameBytes(length);
  view.setInt32(offset + FRAME.length, length, true);
  view.setInt32(offset + FRAME.sequence, sequence, true);
  view.setInt32(
    offset + FRAME.checksum,
    checksum(view, offset + FRAME.payload, offset + size, sequence ^ length),
    true,
  );
  return size;
}

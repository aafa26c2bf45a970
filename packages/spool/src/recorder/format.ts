// The layout of a flight-recorder file, as docs/flight-recorder.md describes it. Numbers are little-endian uint32.

const MAGIC: Uint8Array = Uint8Array.of(0x89, 0x4c, 0x57, 0x46, 0x52, 0x0d, 0x0a, 0x1a);
const VERSION = 1;

/** Offsets in the file's header. */
export const HEADER = { version: 8, state: 12, count: 16, wrapped: 20, pid: 24, bytes: 64 } as const;
export const STATE = { closed: 0, open: 1 } as const;

/** Offsets in a frame. */
export const FRAME = { length: 4, sequence: 8, checksum: 12, payload: 16 } as const;
/** Starts every frame. UTF-8 never has the byte 0xFF, so no logged text can pass for a frame. */
export const MARKER = 0xfe524cff;
export const ALIGNMENT = 16;

export const MIN_SIZE = 4096;
export const MAX_SIZE: number = 2 ** 30;

/** The bytes that a frame with this much payload takes. */
export function frameBytes(length: number): number {
  return (FRAME.payload + length + ALIGNMENT - 1) & -ALIGNMENT;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The header of a file with no records. */
export function newHeader(): Uint8Array {
  const header = new Uint8Array(HEADER.bytes);
  header.set(MAGIC);
  viewOf(header).setUint32(HEADER.version, VERSION, true);
  return header;
}

/** Why a file that starts with these bytes cannot be used, if it cannot. An empty file is a recording not yet begun. */
export function headerFault(start: Uint8Array): string | undefined {
  if (start.length === 0) return undefined;
  if (start.length < HEADER.bytes || MAGIC.some((byte, i) => start[i] !== byte)) return "is not a flight-recorder file";
  const version = viewOf(start).getUint32(HEADER.version, true);
  return version === VERSION ? undefined : `has format version ${version}, and only version ${VERSION} is supported`;
}

import { checksum } from "./checksum.ts";
import { ALIGNMENT, FRAME, frameBytes, HEADER, MARKER, STATE, viewOf } from "./format.ts";

/** What a file holds. */
export interface Scan {
  /** The offsets of the intact frames, oldest first. */
  frames: number[];
  /** How many records are torn or damaged. */
  damaged: number;
  /** Where the next frame belongs, and its number. */
  next: { offset: number; sequence: number };
  /** Whether the last writer has the file open, or ended without closing it. */
  open: boolean;
  pid: number;
}

/** Finds the frames in a whole file. Each has its own checksum, so damage anywhere costs only the frames it touches. */
export function scan(file: Uint8Array): Scan {
  const view = viewOf(file);
  const header = (offset: number) => (file.length < HEADER.bytes ? 0 : view.getUint32(offset, true));
  const sequenceAt = (offset: number) => view.getUint32(offset + FRAME.sequence, true);
  const frames: number[] = [];
  const broken: number[] = [];
  for (let offset: number = HEADER.bytes; offset + FRAME.payload <= file.length; ) {
    const marked = view.getUint32(offset, true) === MARKER;
    const bytes = marked ? intactBytes(view, offset) : 0;
    if (marked) (bytes > 0 ? frames : broken).push(offset);
    offset += bytes || ALIGNMENT;
  }
  // Numbers wrap at 2^32, but those in one file are close together, so their signed difference orders them.
  const distance = (from: number, to: number) => (to - from) | 0;
  frames.sort((a, b) => distance(sequenceAt(b), sequenceAt(a)));

  const oldest = frames[0];
  const newest = frames.at(-1);
  const state = { frames, open: header(HEADER.state) !== STATE.closed, pid: header(HEADER.pid) };
  const wrapped = header(HEADER.wrapped) !== 0;
  // The header has no checksum. If it tells of more losses than the file has room for, all that is sure is one.
  const believed = (count: number) => (count * frameBytes(1) > file.length ? 1 : Math.max(0, count));
  if (oldest === undefined || newest === undefined) {
    const damaged = Math.max(broken.length, wrapped ? 1 : believed(header(HEADER.count)));
    return { ...state, damaged, next: { offset: HEADER.bytes, sequence: 0 } };
  }

  const offset = newest + frameBytes(view.getUint32(newest + FRAME.length, true));
  const sequence = (sequenceAt(newest) + 1) >>> 0;
  const between = Math.max(0, distance(sequenceAt(oldest), sequence) - frames.length);
  // Beyond the two ends no gap in the numbers shows a loss; there the header and the broken frames tell.
  const before = wrapped ? 0 : sequenceAt(oldest);
  const after = believed(distance(sequence, header(HEADER.count)));
  const outside = broken.filter((at) => (oldest < offset ? at >= offset || at < oldest : at >= offset && at < oldest));
  return { ...state, damaged: between + Math.max(before + after, outside.length), next: { offset, sequence } };
}

/** The size of the frame at `offset`, or 0 if it fails its check. */
function intactBytes(view: DataView, offset: number): number {
  const length = view.getUint32(offset + FRAME.length, true);
  if (length === 0 || length > view.byteLength) return 0;
  const bytes = frameBytes(length);
  if (offset + bytes > view.byteLength) return 0;
  const seed = view.getUint32(offset + FRAME.sequence, true) ^ length;
  const expected = view.getInt32(offset + FRAME.checksum, true);
  return checksum(view, offset + FRAME.payload, offset + bytes, seed) === expected ? bytes : 0;
}

/** The text of an intact frame. */
export function payloadAt(file: Buffer, offset: number): string {
  const start = offset + FRAME.payload;
  return file.toString("utf8", start, start + file.readUint32LE(offset + FRAME.length));
}

// Turns the bytes of a JSON object into logfmt. The JSON is JsonWriter's, so it is valid and has no white space.

import { ByteBuffer } from "../output/byte-buffer.ts";

const [SPACE, QUOTE, COMMA, DOT, EQUALS, BACKSLASH, UNDERSCORE] = [0x20, 0x22, 0x2c, 0x2e, 0x3d, 0x5c, 0x5f];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** A key is repeated for everything below it, so an object under a longer one is written as JSON. */
const MAX_PREFIX = 256;
/** Text that a reader would take for another type if it had no quotes. */
const LITERAL = /^(?:true|false|null|[-+]?\.?\d[\d.]*(?:[eE][-+]?\d+)?)$/;

/** The dotted key of the value that is being written. */
let path: ByteBuffer | undefined;

/** Replaces the JSON object that lies in `out` from `start` on. */
export function rewriteAsLogfmt(out: ByteBuffer, start: number): void {
  const { bytes: json, length: end } = out;
  path ??= new ByteBuffer(4 * MAX_PREFIX);
  path.reset();
  // If `out` moves, the JSON stays readable where it was.
  writePairs(json, start, out, path);
  // Each pair begins with a space, which the first one does not need.
  out.bytes.copyWithin(start, end + 1, out.length);
  out.length = start + out.length - end - 1;
}

/** Writes the members of the object that begins at `start`, and returns the offset after it. */
function writePairs(json: Uint8Array, start: number, out: ByteBuffer, key: ByteBuffer): number {
  const prefix = key.length;
  let at = start;
  while (json[at] !== CLOSE_OBJECT) {
    key.length = prefix;
    at = readKey(json, at + 1, key) + 1;
    if (json[at] === OPEN_OBJECT && json[at + 1] !== CLOSE_OBJECT && key.length <= MAX_PREFIX) {
      key.writeByte(DOT);
      at = writePairs(json, at, out, key);
      continue;
    }
    out.writeByte(SPACE);
    copy(key.bytes, 0, key.length, out);
    out.writeByte(EQUALS);
    at = writeValue(json, at, out);
  }
  return at + 1;
}

/** logfmt cannot quote a key, so what would end one becomes an underscore. Returns the offset after the JSON string. */
function readKey(json: Uint8Array, start: number, key: ByteBuffer): number {
  let at = start + 1;
  for (; json[at] !== QUOTE; at++) {
    const byte = json[at] as number;
    if (byte === BACKSLASH) at += json[at + 1] === 0x75 ? "uXXXX".length : 1;
    key.writeByte(byte === BACKSLASH || byte === SPACE || byte === EQUALS ? UNDERSCORE : byte);
  }
  if (at === start + 1) key.writeByte(UNDERSCORE);
  return at + 1;
}

/** Returns the offset after the value. */
function writeValue(json: Uint8Array, start: number, out: ByteBuffer): number {
  const first = json[start];
  if (first === QUOTE) return writeText(json, start, out);
  if (first === OPEN_LIST || first === OPEN_OBJECT) return writeQuotedJson(json, start, out);
  let end = start;
  while (json[end] !== COMMA && json[end] !== CLOSE_OBJECT) end++;
  copy(json, start, end, out);
  return end;
}

/** One word of printable ASCII loses its quotes, unless they are what tells it from a number, a boolean or null. */
function writeText(json: Uint8Array, start: number, out: ByteBuffer): number {
  let isWord = true;
  let end = start + 1;
  for (; json[end] !== QUOTE; end++) {
    const byte = json[end] as number;
    if (byte === BACKSLASH) end++;
    if (byte === BACKSLASH || byte === SPACE || byte === EQUALS || byte > 0x7e) isWord = false;
  }
  if (isWord && end > start + 1 && !isLiteral(json, start + 1, end)) copy(json, start + 1, end, out);
  else copy(json, start, end + 1, out);
  return end + 1;
}

function isLiteral(json: Uint8Array, start: number, end: number): boolean {
  // A literal that is longer than "false" has no other characters than these, which rules out most words at once.
  const limit = end - start > "false".length ? 0x39 : 0x7e;
  let text = "";
  for (let at = start; at < end; at++) {
    const byte = json[at] as number;
    if (byte > limit && (byte | 0x20) !== 0x65) return false;
  }
  for (let at = start; at < end; at++) text += String.fromCharCode(json[at] as number);
  return LITERAL.test(text);
}

function writeQuotedJson(json: Uint8Array, start: number, out: ByteBuffer): number {
  let [at, depth, inString, escaped] = [start, 0, false, false];
  out.writeByte(QUOTE);
  do {
    const byte = json[at++] as number;
    if (byte === QUOTE || byte === BACKSLASH) out.writeByte(BACKSLASH);
    out.writeByte(byte);
    if (byte === QUOTE && !escaped) inString = !inString;
    else if (!inString && (byte === OPEN_LIST || byte === OPEN_OBJECT)) depth++;
    else if (!inString && (byte === CLOSE_LIST || byte === CLOSE_OBJECT)) depth--;
    escaped = byte === BACKSLASH && !escaped;
  } while (depth > 0);
  out.writeByte(QUOTE);
  return at;
}

function copy(from: Uint8Array, start: number, end: number, out: ByteBuffer): void {
  out.reserve(end - start);
  const { bytes } = out;
  let to = out.length;
  for (let at = start; at < end; at++) bytes[to++] = from[at] as number;
  out.length = to;
}

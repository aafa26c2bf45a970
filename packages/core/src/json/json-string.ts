// Beside what JSON must escape, strings escape what a terminal or a line reader would act on: DEL, the C1 controls, the
// line and paragraph separators, and the marks that reorder text.

import { ByteBuffer } from "../output/byte-buffer.ts";
import { cutString } from "../values/limits.ts";
import { textOf } from "./encoded.ts";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Up to this length, reading the characters one by one is faster than having the engine encode them. */
const SHORT = 40;
/** Longer text, such as a stack or a query, so often needs an escape that trying without is a waste. */
const MEDIUM = 160;
/** Long text is encoded in pieces of this many characters, which keeps the room that must be reserved small. */
const PIECE = 4096;
/** The longest form of one character, as in `\u001b`. */
const MAX_BYTES_PER_CHARACTER = 6;
/** The letters of JSON's short escapes, by character code. */
const LETTERS = new Uint8Array(0x80);
LETTERS.set([0x62, 0x74, 0x6e, 0, 0x66, 0x72], 0x08); // \b \t \n, none for 0x0b, \f \r
LETTERS[QUOTE] = QUOTE;
LETTERS[BACKSLASH] = BACKSLASH;
const LEFT_BY_STRINGIFY = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

let unescaped: ByteBuffer | undefined;

/** Whether four bytes are all printable ASCII, and none is a quote or a backslash. Each term sets the top bit of a bad byte. */
function isPlain(word: number): boolean {
  const control = word - 0x20202020;
  const quote = (word ^ 0x22222222) - 0x01010101;
  const backslash = (word ^ 0x5c5c5c5c) - 0x01010101;
  return ((control | quote | backslash | word | (word + 0x01010101)) & 0x80808080) === 0;
}

/** Writes a JSON string, cut at the limit. */
export function writeString(out: ByteBuffer, text: string): void {
  const written = text.length <= SHORT ? writeShort(out, text) : text.length <= MEDIUM && writeMedium(out, text);
  if (!written) writeAny(out, text);
}

/** A JSON string. */
export function quote(text: string): string {
  return textOf((out) => writeString(out, text));
}

/** Tests and copies four characters at a time. False, with nothing written, unless the text is plain ASCII. */
function writeShort(out: ByteBuffer, text: string): boolean {
  const size = text.length;
  out.reserve(size + 5);
  const { view, length: start } = out;
  if (size < 4) {
    for (let index = 0; index < size; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
      view.setUint8(start + 1 + index, code);
    }
  } else {
    // The last four may overlap those before them.
    for (let index = 0, last = size - 4; ; index = Math.min(index + 4, last)) {
      const a = text.charCodeAt(index);
      const b = text.charCodeAt(index + 1);
      const c = text.charCodeAt(index + 2);
      const d = text.charCodeAt(index + 3);
      const word = a | (b << 8) | (c << 16) | (d << 24);
      if ((a | b | c | d) > 0x7f || !isPlain(word)) return false;
      view.setInt32(start + 1 + index, word, true);
      if (index === last) break;
    }
  }
  view.setUint8(start, QUOTE);
  view.setUint8(start + 1 + size, QUOTE);
  out.length = start + size + 2;
  return true;
}

/** Has the engine copy the text, and then tests the bytes. False, with nothing written, unless they are plain ASCII. */
function writeMedium(out: ByteBuffer, text: string): boolean {
  const room = 3 * text.length;
  out.reserve(room + 2);
  const { bytes, view, length: start } = out;
  if (bytes.utf8Write?.(text, start + 1, room) !== text.length) return false;
  const end = start + 1 + text.length;
  for (let at = start + 1; at < end - 4; at += 4) if (!isPlain(view.getInt32(at, true))) return false;
  if (!isPlain(view.getInt32(end - 4, true))) return false;
  view.setUint8(start, QUOTE);
  view.setUint8(end, QUOTE);
  out.length = end + 1;
  return true;
}

function writeAny(out: ByteBuffer, whole: string): void {
  out.writeByte(QUOTE);
  if (whole.length <= PIECE) writePiece(out, whole);
  else {
    const text = cutString(whole);
    for (let start = 0; start < text.length; ) {
      // The two halves of a surrogate pair stay together.
      const end = start + PIECE + ((text.codePointAt(start + PIECE - 1) ?? 0) > 0xffff ? 1 : 0);
      writePiece(out, text.slice(start, end));
      start = end;
    }
  }
  out.writeByte(QUOTE);
}

/** Has the engine encode the text, then copies the bytes, four at a time where none needs an escape. */
function writePiece(out: ByteBuffer, text: string): void {
  unescaped ??= new ByteBuffer(4 * PIECE);
  unescaped.length = 0;
  unescaped.writeText(text);
  const { view: source, length: size } = unescaped;
  // A word of zeros is not plain, so it ends the inner loop.
  source.setInt32(size, 0);
  out.reserve(text.length * MAX_BYTES_PER_CHARACTER + 4);
  const { view } = out;
  let to = out.length;
  for (let from = 0; ; ) {
    let word = source.getInt32(from, true);
    for (; isPlain(word); word = source.getInt32(from, true)) {
      view.setInt32(to, word, true);
      from += 4;
      to += 4;
    }
    // One of this word's bytes is not plain: copy those before it.
    view.setInt32(to, word, true);
    let byte = word & 0xff;
    while (byte >= 0x20 && byte < 0x7f && byte !== QUOTE && byte !== BACKSLASH) {
      word >>= 8;
      byte = word & 0xff;
      from++;
      to++;
    }
    if (from >= size) break;
    if (byte < 0x80) {
      const letter = LETTERS[byte] as number;
      if (letter === 0) to = writeCode(view, to, byte);
      else {
        view.setUint16(to, BACKSLASH | (letter << 8), true);
        to += 2;
      }
      from++;
      continue;
    }
    const sequence = source.getUint32(from);
    if (needsCare(sequence >>> 8)) {
      out.writeText(JSON.stringify(text).slice(1, -1).replace(LEFT_BY_STRINGIFY, spell));
      return;
    }
    view.setUint32(to, sequence);
    const width = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    from += width;
    to += width;
  }
  out.length = to;
}

/**
 * Whether three bytes begin one of the rare characters beyond ASCII that are escaped, or U+FFFD, which is what the engine
 * makes of half a surrogate pair.
 */
function needsCare(bytes: number): boolean {
  if (bytes < 0xc2a000) return true;
  return (bytes >= 0xe280a8 && bytes <= 0xe280ae) || (bytes >= 0xe281a6 && bytes <= 0xe281a9) || bytes === 0xefbfbd;
}

/** Writes `\u00` and two hexadecimal digits, and returns the offset after them. */
function writeCode(view: DataView, at: number, code: number): number {
  view.setUint32(at, 0x5c753030);
  view.setUint8(at + 4, 0x30 + (code >> 4));
  view.setUint8(at + 5, "0123456789abcdef".charCodeAt(code & 15));
  return at + 6;
}

const spell = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** A character set that a handler can write. */
export interface Charset {
  /** As an XML declaration gives it. */
  readonly name: string;
  /** The byte order mark with which its files begin, if any. */
  readonly mark?: string;
  /** Absent for UTF-8, which every destination writes by itself. As in Java, what does not fit becomes `?`. */
  readonly encode?: (text: string) => Uint8Array;
}

const QUESTION_MARK = 63;

/** Finds a character set by its Java, Node or web name. Throws a RangeError if there is none. */
export function charsetOf(label: string): Charset {
  if (typeof label !== "string") throw new TypeError('An encoding must be a name, such as "UTF-8"');
  // The web takes the first names below for others than Java does.
  switch (label.toLowerCase().replace(/[\s_-]/g, "")) {
    case "utf8":
      return { name: "UTF-8" };
    case "ascii":
    case "usascii":
      return { name: "US-ASCII", encode: (text) => mapped(text, (code) => (code < 0x80 ? code : undefined)) };
    case "latin1":
    case "iso88591":
      return { name: "ISO-8859-1", encode: (text) => mapped(text, (code) => (code < 0x100 ? code : undefined)) };
    case "utf16":
      return { name: "UTF-16", mark: "\ufeff", encode: (text) => utf16(text, false) };
    case "utf16be":
      return { name: "UTF-16BE", encode: (text) => utf16(text, false) };
    case "utf16le":
      return { name: "UTF-16LE", encode: (text) => utf16(text, true) };
    default:
      return legacy(label);
  }
}

function utf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

/** `find` gives a character's one or two bytes as a number. */
function mapped(text: string, find: (code: number) => number | undefined): Uint8Array {
  const bytes = new Uint8Array(2 * text.length);
  let length = 0;
  for (const char of text) {
    const value = find(char.codePointAt(0) as number) ?? QUESTION_MARK;
    if (value > 0xff) bytes[length++] = value >> 8;
    bytes[length++] = value;
  }
  return bytes.subarray(0, length);
}

/** The platform can only decode windows-1252, GBK and their like. Decoding every byte and pair gives the way back. */
function legacy(label: string): Charset {
  const decoder = decoderOf(label);
  const table = new Map<number, number>();
  const learn = (value: number): boolean => {
    const bytes = value > 0xff ? Uint8Array.of(value >> 8, value) : Uint8Array.of(value);
    // Streaming avoids the shortcut by which some versions of Node read windows-1252 as Latin-1.
    const [char = "\ufffd", more] = decoder.decode(bytes, { stream: true }) + decoder.decode();
    const code = char.codePointAt(0) as number;
    if (char === "\ufffd" || more !== undefined) return false;
    if (!table.has(code)) table.set(code, value);
    return true;
  };
  for (let first = 0x80; first <= 0xff; first++) {
    if (!learn(first)) for (let second = 0x40; second <= 0xfe; second++) learn((first << 8) | second);
  }
  return { name: decoder.encoding, encode: (text) => mapped(text, (code) => (code < 0x80 ? code : table.get(code))) };
}

function decoderOf(label: string): InstanceType<typeof TextDecoder> {
  try {
    const decoder = new TextDecoder(label.trim());
    if (!/^(utf|iso-2022)/.test(decoder.encoding)) return decoder;
  } catch {
    // Refused below, like those that a table cannot describe.
  }
  throw new RangeError(`Unsupported encoding "${label}": try UTF-8, UTF-16, ISO-8859-1 or windows-1252`);
}

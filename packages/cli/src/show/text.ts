// biome-ignore-all lint/suspicious/noControlCharactersInRegex: control characters are what tells binary data from text
import { isAscii } from "node:buffer";
import { StringDecoder } from "node:string_decoder";

/** Characters that no log has, and the one that stands for bytes that are not UTF-8. */
const NOT_TEXT = /[\x00-\x06\x0e-\x1a\x1c-\x1f\ufffd]/;
const ALL_NOT_TEXT = /[\x01-\x06\x0e-\x1a\x1c-\x1f\ufffd]/g;
/** A line with a greater share of such characters is binary data. Random bytes have about twice as many. */
const MAX_SHARE = 0.3;
/** Text after binary data is kept if it has at least this many characters. */
const MIN_TEXT = 20;
/** A line that has not ended after this many characters is cut. */
const MAX_LINE = 16_000_000;

/** Decodes a file's bytes into whole lines of text, and leaves out binary data. */
export class TextReader {
  /** Lines of binary data or NUL bytes that were left out. */
  binaryLines = 0;
  /** Lines that were kept although some of their bytes could not be decoded. */
  garbledLines = 0;
  #decode: ((bytes: Buffer, last: boolean) => string) | undefined;
  #start: Buffer = Buffer.alloc(0);
  #partial = "";

  /** The lines that these bytes complete, each with its line break. */
  read(bytes: Buffer): string {
    const text = this.#decoded(bytes, false);
    const end = text.lastIndexOf("\n") + 1;
    const whole = end === 0 ? "" : this.#partial + text.slice(0, end);
    // A file with a hole can start with gigabytes of NUL bytes.
    this.#partial = (end === 0 ? this.#partial : "") + text.slice(end).replace(/\0+/g, "\0");
    if (this.#partial.length < MAX_LINE) return this.#cleaned(whole);
    const long = this.#partial;
    this.#partial = "";
    return this.#cleaned(`${whole}${long}\n`);
  }

  /** The last line, if it has no line break. The next bytes start a new file. */
  end(): string {
    const text = this.#partial + this.#decoded(Buffer.alloc(0), true);
    [this.#partial, this.#decode] = ["", undefined];
    return text === "" ? "" : this.#cleaned(`${text}\n`);
  }

  #decoded(bytes: Buffer, last: boolean): string {
    if (this.#decode !== undefined) return this.#decode(bytes, last);
    const start = Buffer.concat([this.#start, bytes]);
    const isEnough = last || start.length >= 2;
    this.#start = isEnough ? Buffer.alloc(0) : start;
    if (!isEnough) return "";
    this.#decode = decoderFor(start);
    return this.#decode(start, last);
  }

  #cleaned(text: string): string {
    if (!NOT_TEXT.test(text)) return text;
    return text
      .split("\n")
      .map((line) => (NOT_TEXT.test(line) ? this.#textIn(line) : line))
      .join("\n");
  }

  #textIn(line: string): string {
    const pieces = line.split(/\0+/).filter((piece) => piece !== "");
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    // Each run of NUL bytes between two pieces counts as one character that is not text.
    const bad = line.length - line.replace(ALL_NOT_TEXT, "").length + Math.max(pieces.length - 1, 0);
    const json = line.trimEnd().endsWith("}") ? line.indexOf('{"') : -1;
    const followsJunk = json > 0 && NOT_TEXT.test(line.slice(0, json)) && !line.includes("\0");
    if (followsJunk || bad > length * MAX_SHARE) {
      this.binaryLines++;
      // A record may follow the data on the same line.
      const tail = line.split(NOT_TEXT).at(-1) as string;
      if (json >= 0 && !line.includes("\0", json)) return line.slice(json);
      return tail.length >= MIN_TEXT ? tail : "";
    }
    if (line.includes("\0")) this.binaryLines++;
    else if (line.includes("\ufffd")) this.garbledLines++;
    return pieces.join("\n");
  }
}

/** UTF-16 is known by its byte order mark, or by the NUL byte beside each ASCII letter. All else is read as UTF-8. */
function decoderFor(start: Buffer): (bytes: Buffer, last: boolean) => string {
  const sample = [...start.subarray(0, 16)];
  const hasNulsAt = (parity: number): boolean =>
    sample.length >= 4 && sample.every((byte, index) => (byte === 0) === (index % 2 === parity));
  const isLittle = (start[0] === 0xff && start[1] === 0xfe) || hasNulsAt(1);
  if (isLittle || (start[0] === 0xfe && start[1] === 0xff) || hasNulsAt(0)) {
    const decoder = new TextDecoder(isLittle ? "utf-16le" : "utf-16be");
    return (bytes, last) => decoder.decode(bytes, { stream: !last });
  }
  const decoder = new StringDecoder("utf8");
  let isBetweenCharacters = true;
  return (bytes, last) => {
    // Most logs are ASCII, which is copied several times faster than it is decoded.
    if (isBetweenCharacters && isAscii(bytes)) return bytes.toString("latin1");
    isBetweenCharacters = (bytes.at(-1) ?? 0x80) < 0x80;
    return last ? decoder.end(bytes) : decoder.write(bytes);
  };
}

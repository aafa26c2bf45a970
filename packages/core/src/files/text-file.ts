import { reasonOf, warn } from "../process/faults.ts";
import { ConfigurationError } from "./configuration-error.ts";

const MAX_BYTES = 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

/** A file's text, however it was saved. Throws a ConfigurationError. */
export function readText(file: string): string {
  const { openSync, readSync, closeSync } = process.getBuiltinModule("node:fs");
  // Read up to the limit rather than by the stated size, which a pipe or a device does not have.
  const bytes = Buffer.allocUnsafe(MAX_BYTES + 1);
  let length = 0;
  try {
    const fd = openSync(file, "r");
    try {
      for (let count = 1; count > 0 && length < bytes.length; length += count) {
        count = readSync(fd, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(fd);
    }
  } catch (cause) {
    const reason = CAUSES[(cause as NodeJS.ErrnoException).code ?? ""] ?? reasonOf(cause);
    throw new ConfigurationError({ file }, `cannot be read: ${reason}`, { cause });
  }
  return decode(bytes.subarray(0, length), file);
}

export function requireSmall(bytes: number, file?: string): void {
  if (bytes > MAX_BYTES) throw new ConfigurationError({ file }, "larger than the limit of 1 MB");
}

/** UTF-16 by its byte-order mark or its zero bytes; otherwise UTF-8, or Java's Latin-1 for bytes that are not. */
export function decode(given: Uint8Array, file?: string): string {
  requireSmall(given.length, file);
  const bytes = Buffer.from(given);
  const [first, second] = bytes;
  const even = bytes.length % 2 === 0;
  const marked = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  const wide = even && (marked || (first === 0) !== (second === 0));
  const text = wide
    ? (first === 0xfe || first === 0 ? bytes.swap16() : bytes).toString("utf16le")
    : narrow(bytes, file);
  if (text.includes("\0")) {
    throw new ConfigurationError({ file }, "not text in UTF-8, UTF-16 or Latin-1: it holds zero bytes");
  }
  return withoutMark(text);
}

/** One character of several bytes, as Latin-1 shows it. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

function narrow(bytes: Buffer, file: string | undefined): string {
  if (process.getBuiltinModule("node:buffer").isUtf8(bytes)) return bytes.toString();
  const latin1 = bytes.toString("latin1");
  const strays = latin1.replace(UTF8_SEQUENCE, "");
  // Latin-1 throughout is Java's own encoding for properties, and worth no warning there.
  if (strays.length < latin1.length || /^\s*[{/]/.test(latin1)) {
    const line = strays.slice(0, strays.search(/[\x80-\xff]/)).split(/\r\n|\r|\n/).length;
    warn(
      new ConfigurationError({ file, line }, "a byte that is not UTF-8 is read as Latin-1; save the file as UTF-8")
        .message,
    );
  }
  return latin1.replace(UTF8_SEQUENCE, (sequence) => Buffer.from(sequence, "latin1").toString());
}

/** Without byte-order marks, of which a file that was converted twice has two. */
export function withoutMark(text: string): string {
  return text.replace(/^\ufeff+/, "");
}

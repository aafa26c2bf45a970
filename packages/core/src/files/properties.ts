import { ConfigurationError } from "./configuration-error.ts";

export interface Property {
  readonly value: string;
  /** Where the entry begins, counted from 1. */
  readonly line: number;
}

/** Given a key and its value as written, gives the value if it is not to be read by Java's rules of escaping. */
export type Verbatim = (key: string, written: string) => string | undefined;

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const SEPARATOR = /^[ \t\f]*[=:]?[ \t\f]*/;

/** Reads the format of Java's `Properties.load`. Of two entries with one key, the later counts. */
export function parseProperties(text: string, file?: string, verbatim?: Verbatim): Map<string, Property> {
  const properties = new Map<string, Property>();
  for (const { entry, line } of entriesOf(text)) {
    let end = 0;
    while (end < entry.length && !"=: \t\f".includes(entry[end] as string)) end += entry[end] === "\\" ? 2 : 1;
    const writtenKey = entry.slice(0, end);
    const written = entry.slice(end).replace(SEPARATOR, "");
    const malformed = (): never => {
      const reason = "Malformed \\uxxxx encoding. In a Windows path, write / or \\\\ for each backslash";
      throw new ConfigurationError({ file, line, key: writtenKey }, reason);
    };
    const key = unescaped(writtenKey, malformed);
    properties.set(key, { value: verbatim?.(key, written) ?? unescaped(written, malformed), line });
  }
  return properties;
}

/** The lines that are neither blank nor comments, each joined with those that continue it. */
function* entriesOf(text: string): Generator<{ entry: string; line: number }> {
  const lines = text.split(/\r\n|\r|\n/);
  // Java ends an entry at a last line break of one character, but looks past one of two, and finds nothing.
  if (/(?<!\r)\n$|\r$/.test(text.slice(-2))) lines.pop();
  let entry = "";
  let line = 0;
  for (const [index, whole] of lines.entries()) {
    const part = whole.replace(/^[ \t\f]+/, "");
    if (entry === "") {
      if (part === "" || part[0] === "#" || part[0] === "!") continue;
      line = index + 1;
    }
    let backslashes = 0;
    while (part[part.length - 1 - backslashes] === "\\") backslashes++;
    const continued = backslashes % 2 === 1;
    entry += continued ? part.slice(0, -1) : part;
    if (continued && index < lines.length - 1) continue;
    yield { entry, line };
    entry = "";
  }
}

function unescaped(written: string, malformed: () => never): string {
  return written.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) => {
    if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    return code === "u" ? malformed() : (ESCAPES[code] ?? code);
  });
}

import { ConfigurationError } from "../files/configuration-error.ts";

const MAX_DEPTH = 32;
const HINTS = new Map([
  ["#", "; a comment starts with //"],
  ["/*", "; the comment is never closed"],
  ["/", "; write a regular expression as a string"],
]);

/** A parsed document, and the line of each value by its path, such as `loggers.db.handlers[0]`. */
export interface LocatedJson {
  readonly value: unknown;
  readonly lines: ReadonlyMap<string, number>;
}

export const memberPath = (path: string, key: string): string =>
  /^[\w$]+$/.test(key) ? `${path}${path && "."}${key}` : `${path}[${JSON.stringify(key)}]`;

/** White space, with the no-break space that comes with text copied from a page, or a comment. */
const GAP = /\s+|\/\/[^\r\n]*|\/\*.*?\*\//sy;

/** Where the next token begins. */
function afterGaps(text: string, from: number): number {
  let at = from;
  for (GAP.lastIndex = at; GAP.test(text); ) at = GAP.lastIndex;
  return at;
}

/** Whether the text opens a JSON object, perhaps after comments. */
export function startsAsJson(text: string): boolean {
  const start = afterGaps(text, 0);
  return text[start] === "{" && /["}]/.test(text[afterGaps(text, start + 1)] ?? "");
}

/**
 * Reads JSON, with comments and trailing commas allowed. JSON.parse knows neither the lines of values nor, on every Node,
 * of mistakes, and it hides a repeated key.
 */
export function parseJson(text: string, file?: string): LocatedJson {
  const tokens = /"(?:[^"\\\r\n]|\\.)*"|[\w.+-]+|\/\*|.|$/suy;
  const lines = new Map<string, number>();
  let token = "";
  let line = 1;

  function next(): void {
    const start = afterGaps(text, tokens.lastIndex);
    line += text.slice(tokens.lastIndex, start).match(/\r\n|\r|\n/g)?.length ?? 0;
    tokens.lastIndex = start;
    token = tokens.exec(text)?.[0] ?? "";
  }

  function fail(key: string, reason: string): never {
    throw new ConfigurationError({ file, line, key }, reason);
  }

  function expected(path: string, what: string): never {
    const hint = HINTS.get(token) ?? "";
    return fail(path, `expected ${what}, found ${token === "" ? "the end of the file" : token.slice(0, 40)}${hint}`);
  }

  function scalar(path: string): unknown {
    try {
      const value = JSON.parse(token);
      next();
      return value;
    } catch {
      if (token.length < 2 || token[0] !== '"') return expected(path, "a JSON value");
      return fail(
        path,
        "a bad escape or a control character in a string. In a Windows path, write / or \\\\ for each \\",
      );
    }
  }

  function members(path: string, close: string, member: () => void): void {
    next();
    for (let first = true; token !== close; first = false) {
      if (!first) {
        if (token !== ",") expected(path, `, or ${close}`);
        next();
        if (token === close) break;
      }
      member();
    }
    next();
  }

  function value(path: string, depth: number): unknown {
    if (depth > MAX_DEPTH) fail(path, `nested more than ${MAX_DEPTH} deep`);
    if (!lines.has(path)) lines.set(path, line);
    if (token === "[") {
      const items: unknown[] = [];
      members(path, "]", () => items.push(value(`${path}[${items.length}]`, depth + 1)));
      return items;
    }
    if (token !== "{") return scalar(path);
    const entries = new Map<string, unknown>();
    members(path, "}", () => {
      if (token[0] !== '"') expected(path, "a key in double quotes");
      const keyLine = line;
      const key = scalar(path) as string;
      const inner = memberPath(path, key);
      if (entries.has(key)) fail(inner, `given twice, first on line ${lines.get(inner)}`);
      lines.set(inner, keyLine);
      if (token !== ":") expected(inner, ":");
      next();
      entries.set(key, value(inner, depth + 1));
    });
    return Object.fromEntries(entries);
  }

  next();
  const document = value("", 0);
  if (token !== "") expected("", "the end of the file");
  return { value: document, lines };
}

import { ConfigurationError } from "../files/configuration-error.ts";

const MAX_DEPTH = 32;

/** A parsed document, and the line of each value by its path, such as `loggers.db.handlers[0]`. */
export interface LocatedJson {
  readonly value: unknown;
  readonly lines: ReadonlyMap<string, number>;
}

export const memberPath = (path: string, key: string): string =>
  /^[\w$]+$/.test(key) ? `${path}${path && "."}${key}` : `${path}[${JSON.stringify(key)}]`;

/** JSON.parse knows neither the lines of values nor, on every Node, of mistakes, and it hides a repeated key. */
export function parseJson(text: string, file?: string): LocatedJson {
  const tokens = /(\s*)("(?:[^"\\\r\n]|\\.)*"|[\w.+-]+|.|$)/suy;
  const lines = new Map<string, number>();
  let token = "";
  let line = 1;

  function next(): void {
    const [, space = "", found = ""] = tokens.exec(text) ?? [];
    line += space.match(/\r\n|\r|\n/g)?.length ?? 0;
    token = found;
  }

  function fail(key: string, reason: string): never {
    throw new ConfigurationError({ file, line, key }, reason);
  }

  function expected(path: string, what: string): never {
    const hint = token === "/" || token === "#" ? "; JSON has no comments" : "";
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
        const comma = line;
        next();
        if (token === close) throw new ConfigurationError({ file, line: comma, key: path }, `a comma before ${close}`);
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

import { createHash } from "node:crypto";
import { posix } from "node:path";
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { type Comment, type ParserOptions, type Program, parseSync, type Span } from "oxc-parser";

/** Characters of one file. */
export const MAX_SOURCE = 32_000_000;

export const isScript = (path: string): boolean =>
  /\.([cm]?[jt]s|[jt]sx)$/.test(path) && !/\.d\.([^./]+\.)?[cm]?ts$/.test(path);

/** A parsed file, and where its offsets lie in what its author wrote. */
export class SourceFile {
  readonly source: string;
  readonly path: string;
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** Whether it has `import` or `export` statements, `import.meta` or a top-level `await`. */
  readonly hasModuleSyntax: boolean;
  readonly isTypeScript: boolean;
  readonly hash: string;
  readonly #options: ParserOptions;
  readonly #map: TraceMap | undefined;
  #lineStarts: number[] | undefined;

  /** Throws a SyntaxError that names the line and column. `map` leads from this source to an earlier one. */
  constructor(source: string, path: string, map?: string) {
    if (source.length > MAX_SOURCE) throw new RangeError(`longer than ${MAX_SOURCE} characters`);
    this.source = source;
    this.path = path;
    this.isTypeScript = /\.[cm]?tsx?$/.test(path);
    this.hash = createHash("sha256").update(path).digest("hex").slice(0, 5);
    this.#map = map === undefined ? undefined : new TraceMap(map);
    const lang = path.endsWith(".tsx") ? "tsx" : this.isTypeScript ? "ts" : "jsx";
    this.#options = { lang, sourceType: /\.m[jt]s$/.test(path) ? "module" : "unambiguous" };
    let parsed = parseSync(path, source, this.#options);
    const [error] = parsed.errors;
    if (error !== undefined) {
      // Only CommonJS may `return` at the top level.
      this.#options.sourceType = "commonjs";
      parsed = parseSync(path, source, this.#options);
      if (parsed.errors.length > 0) throw this.error(error.labels[0]?.start ?? 0, error.message);
    }
    this.program = parsed.program;
    this.comments = parsed.comments;
    this.hasModuleSyntax = parsed.module.hasModuleSyntax;
  }

  /** Throws unless the rewritten text parses too: a fault of the Loggifier must not reach the application. */
  check(rewritten: string): void {
    const [error] = parseSync(this.path, rewritten, this.#options).errors;
    if (error === undefined) return;
    const line = rewritten.slice(0, error.labels[0]?.start).split("\n").length;
    throw new Error(`line ${line}: the Loggifier cannot rewrite this code (${error.message})`);
  }

  error(offset: number, problem: string): SyntaxError {
    const { line, column } = this.#position(offset);
    return new SyntaxError(`line ${line}, column ${column + 1}: ${problem}`);
  }

  /** The file's name and the line, by the source map if there is one. */
  origin(offset: number): { source: string; line: number } {
    const position = this.#position(offset);
    let found = this.#map && originalPositionFor(this.#map, position);
    if (this.#map && !found?.source) found = originalPositionFor(this.#map, { ...position, bias: LEAST_UPPER_BOUND });
    const path = found?.source ?? this.path;
    return { source: posix.basename(path.replace(/[\\!]/g, "/")), line: found?.line ?? position.line };
  }

  /** What a function is that a source map shows a compiler to have added: a one-line helper, or a wrapper of code. */
  generatedKind({ start, end }: Span): "helper" | "wrapper" | undefined {
    const map = this.#map;
    if (map === undefined) return undefined;
    const [first, last] = [this.#position(start), this.#position(end - 1)];
    if ([first, last].some((at) => originalPositionFor(map, at).source !== null)) return undefined;
    return first.line === last.line ? "helper" : "wrapper";
  }

  #position(offset: number): { line: number; column: number } {
    this.#lineStarts ??= [
      0,
      ...Array.from(this.source.matchAll(/\r\n?|[\n\u2028\u2029]/g), (m) => m.index + m[0].length),
    ];
    const starts = this.#lineStarts;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] as number) };
  }
}

/** A mistake in a query. Its message names the column. */
export class QueryError extends SyntaxError {
  override name = "QueryError";
  /** Where the mistake is, counted from 1. */
  readonly column: number;

  constructor(problem: string, column: number) {
    super(`${problem} at column ${column}`);
    this.column = column;
  }
}

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=" | "~" | "!~";

/** A word, a quoted phrase or a regular expression, and its index in the query. */
export interface Value {
  readonly text: string;
  readonly quoted: boolean;
  readonly pattern?: RegExp;
  readonly start: number;
}

export type Token = { readonly start: number } & (
  | { readonly kind: "(" | ")" | "OR" | "AND" | "NOT" | "end" }
  | { readonly kind: "text"; readonly value: Value }
  | { readonly kind: "comparison"; readonly path: string[]; readonly operator: Operator; readonly value: Value }
);

const SPACE = /\s*/y;
const KEYWORD = /(?:OR|AND|NOT)(?=[\s()]|$)|\|\||&&|[()]|[-!](?=[^\s)])/y;
const KINDS = { "||": "OR", "&&": "AND", "-": "NOT", "!": "NOT" } as const;
const PATH = /(?:[\p{L}\d_@$]|\["(?:[^"\\]|\\.)*"\])(?:[\p{L}\d_@$.-]|\["(?:[^"\\]|\\.)*"\]|\[\d+\])*/uy;
const PATH_PART = /\[("(?:[^"\\]|\\.)*")\]|[^.[\]]+/g;
const OPERATOR = /\s*(=~|==|=>|=<|!=|!~|<=|>=|[=<>~])\s*/y;
const QUOTED = /"((?:[^"\\]|\\.)*)"|'([^']*)'(?=[\s)]|$)/sy;
/** A path such as /api/users is a word, since it does not end with a slash and flags. */
const SLASHED = /\/((?:[^\\/[]|\\.|\[(?:[^\\\]]|\\.)*\])+)(?<![\s-])\/([imsu]*)(?=[\s)]|$)/y;

/** Cuts a query into tokens, the last of which is `end`. */
export function tokenize(query: string): Token[] {
  let index = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = index;
    const match = pattern.exec(query);
    if (match !== null) index = pattern.lastIndex;
    return match;
  };

  const value = (slashes: boolean): Value => {
    const start = index;
    const quoted = take(QUOTED);
    if (quoted !== null) return { text: quoted[2] ?? unescaped(quoted[1] as string), quoted: true, start };
    if (query[index] === '"') throw new QueryError("This quote is never closed", start + 1);
    const slashed = slashes ? take(SLASHED) : null;
    if (slashed !== null) {
      return { text: slashed[0], quoted: false, start, pattern: patternOf(slashed[1] as string, slashed[2], start) };
    }
    // A word keeps the parentheses that it opens, as in save(order).
    for (let open = 0; index < query.length && !/\s/.test(query.charAt(index)); index++) {
      if (query[index] === "(") open++;
      else if (query[index] === ")" && open-- === 0) break;
    }
    return { text: query.slice(start, index), quoted: false, start };
  };

  const comparison = (start: number, path: string): Token => {
    const at = index + query.slice(index).search(/\S/);
    const written = take(OPERATOR)?.[1] as string;
    if (written === "=>" || written === "=<")
      throw new QueryError(`Write ${written[1]}= in place of ${written}`, at + 1);
    const operator = (written === "==" ? "=" : written === "=~" ? "~" : written) as Operator;
    const operand = value(operator.endsWith("~"));
    if (!operand.quoted && /^(?:|OR|AND|[=<>].*)$/.test(operand.text)) {
      throw new QueryError(`Expected a value after ${written}`, operand.start + 1);
    }
    const parts = Array.from(path.matchAll(PATH_PART), ([part, quoted]) =>
      quoted ? unescaped(quoted.slice(1, -1)) : part,
    );
    return { kind: "comparison", path: parts, operator, value: operand, start };
  };

  const tokens: Token[] = [];
  for (take(SPACE); index < query.length; take(SPACE)) {
    const start = index;
    const keyword = take(KEYWORD)?.[0];
    if (keyword !== undefined) {
      tokens.push({ kind: KINDS[keyword as keyof typeof KINDS] ?? keyword, start });
      continue;
    }
    if (/^[=<>~]+(?:\s|\d|$)/.test(query.slice(index, index + 4)))
      throw new QueryError("Expected a field's name", start + 1);
    const path = pathAt(query, index);
    index += path.length;
    tokens.push(path === "" ? { kind: "text", value: value(true), start } : comparison(start, path));
  }
  return [...tokens, { kind: "end", start: query.length }];
}

/** The path that starts here, if an operator follows it. */
function pathAt(query: string, start: number): string {
  PATH.lastIndex = start;
  const path = PATH.exec(query)?.[0] ?? "";
  return /^\s*(?:[=<>~]|![=~])/.test(query.slice(start + path.length)) ? path : "";
}

/** Only a quote, a backslash and a line break are escaped, so a regular expression can be quoted as it is. */
const unescaped = (text: string): string => text.replace(/\\(["\\n])/g, (_, next) => (next === "n" ? "\n" : next));

/** Compiles a regular expression, or throws a QueryError for the value that starts at this index. */
export function patternOf(source: string, flags: string | undefined, start: number): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    const reason = (error as Error).message.split(": ").at(-1);
    throw new QueryError(`Invalid regular expression (${reason?.toLowerCase()})`, start + 1);
  }
}

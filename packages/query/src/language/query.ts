import { comparisonOf } from "./comparison.ts";
import { QueryError, type Token, tokenize, type Value } from "./tokens.ts";
import { type Query, type QueryRecord, someText } from "./values.ts";

const MAX_LENGTH = 10_000;
const MAX_NESTING = 50;
/** Every record has these keys, so a search for "level" must not find them all. */
const OWN_KEYS = new Set(["level", "logger", "source", "msg", "err"]);

/** Compiles a query such as `res.statusCode>=500 logger=db -healthz`. An empty one matches all. Throws a {@link QueryError}. */
export function compileQuery(query: string): Query {
  if (typeof query !== "string") throw new TypeError("compileQuery needs the text of a query");
  if (query.length > MAX_LENGTH)
    throw new QueryError(`The query passes its limit of ${MAX_LENGTH} characters`, MAX_LENGTH + 1);
  const tokens = tokenize(query);
  let index = 0;
  const next = (): Token => tokens[index] as Token;
  const skip = (kind: Token["kind"]): boolean => {
    const found = next().kind === kind;
    if (found) index++;
    return found;
  };

  const anyOf = (depth: number): Query => {
    const choices = [allOf(depth)];
    while (skip("OR")) choices.push(allOf(depth));
    return (record, severity, shown) => choices.some((choice) => choice(record, severity, shown));
  };

  const allOf = (depth: number): Query => {
    const terms = [term(depth)];
    while (skip("AND") || !["OR", ")", "end"].includes(next().kind)) terms.push(term(depth));
    return (record, severity, shown) => terms.every((each) => each(record, severity, shown));
  };

  const term = (depth: number): Query => {
    const token = tokens[index++] as Token;
    const column = token.start + 1;
    if (depth > MAX_NESTING) throw new QueryError(`The query is nested more than ${MAX_NESTING} deep`, column);
    if (token.kind === "text") return searchFor(token.value);
    if (token.kind === "comparison") return comparisonOf(token.path, token.operator, token.value);
    if (token.kind === "NOT") {
      const negated = term(depth + 1);
      return (record, severity, shown) => !negated(record, severity, shown);
    }
    if (token.kind !== "(") throw new QueryError("Expected a word or a comparison", column);
    const group = anyOf(depth + 1);
    if (!skip(")")) throw new QueryError("This parenthesis is never closed", column);
    return group;
  };

  if (next().kind === "end") return () => true;
  const whole = anyOf(0);
  if (next().kind !== "end") throw new QueryError("This parenthesis was never opened", next().start + 1);
  return whole;
}

/** Looks for a word, phrase or regular expression in all of a record but its time. */
function searchFor({ text, pattern }: Value): Query {
  const wanted = text.toLowerCase();
  const test = (found: string): boolean => (pattern ? pattern.test(found) : found.toLowerCase().includes(wanted));
  const inRecord = (record: QueryRecord): boolean =>
    Object.keys(record).some(
      (key) =>
        key !== "time" &&
        record[key] !== undefined &&
        (someText(record[key], test) || (!OWN_KEYS.has(key) && test(key))),
    );
  return (record, _, shown) => (shown === undefined || pattern ? inRecord(record) : shown.includes(wanted));
}

/** The term that finds records with this value at this path, quoted as needed: `req.headers.host="a b"`. */
export function queryTerm(path: readonly string[], value: string | number | boolean | null): string {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const keys = path.map((key, index) =>
    /^[\p{L}\d_@$][\p{L}\d_@$-]*$/u.test(key) ? (index === 0 ? key : `.${key}`) : `[${quoted(key)}]`,
  );
  const text = String(value);
  return `${keys.join("")}=${/^[\p{L}\d_@$./:+-]+$/u.test(text) && !/^(?:OR|AND)$/.test(text) ? text : quoted(text)}`;
}

import { compileQuery, type Query, QueryError } from "@logweave/query";
import type { Row } from "./row.ts";

/** What the list is narrowed to. A part that is left out lets everything pass. */
export interface Filter {
  /** The least level value. */
  readonly least?: number;
  readonly source?: string;
  /** A logger, with its descendants. */
  readonly logger?: string;
  readonly query?: string;
}

/** Resets every part when it is spread over a filter. */
export const NO_FILTER: Filter = { least: undefined, source: undefined, logger: undefined, query: undefined };

/** A filter that is ready for use. */
export interface Matcher {
  matches(row: Row): boolean;
  /** What is wrong with the query. Its words are then searched for as plain text. */
  readonly error: QueryError | undefined;
}

export function matcherOf({ least, source, logger, query = "" }: Filter): Matcher {
  const compiled = tryCompile(query);
  const error = compiled instanceof QueryError ? compiled : undefined;
  const usable = error ? tryCompile(asPlainText(query)) : compiled;
  const test: Query = usable instanceof QueryError ? () => false : usable;
  const below = `${logger}.`;
  const matches = (row: Row): boolean =>
    row.note ||
    ((least === undefined || row.severity >= least) &&
      (source === undefined || row.source === source) &&
      (!logger || row.logger === logger || row.logger.startsWith(below)) &&
      test(row.entry.record, row.severity, row.searchable));
  return { matches, error };
}

function tryCompile(query: string): Query | QueryError {
  try {
    return compileQuery(query);
  } catch (error) {
    if (error instanceof QueryError) return error;
    throw error;
  }
}

/** A word or a "quoted phrase", perhaps after a minus sign. */
const PLAIN_TERM = /(-?)(?:"([^"]*)"?|(\S+))/g;
const KEYWORD = /^(?:OR|AND|NOT)$/;

/** The query that takes each word of this text literally, so that only quotes and a leading `-` have a meaning. */
export function asPlainText(text: string): string {
  const terms = Array.from(text.matchAll(PLAIN_TERM), ([, minus, phrase, word]) => {
    const term = phrase ?? word ?? "";
    if (term === "") return [];
    const needsQuotes = !/^[\p{L}\d_][\p{L}\d_.:/-]*$/u.test(term) || KEYWORD.test(term);
    return minus + (needsQuotes ? `"${term.replace(/["\\]/g, "\\$&")}"` : term);
  });
  return terms.flat().join(" ");
}

/** The parts of a query that are worth highlighting where they appear in a row. */
export function wordsToMark(query = ""): string[] {
  return Array.from(query.matchAll(PLAIN_TERM), ([, minus, phrase, word = ""]) =>
    minus || KEYWORD.test(word) ? "" : (phrase ?? word.replace(/^\(+|\)+$/g, "")),
  ).filter((word) => word !== "");
}

/** The query with one more term that must match. It replaces a query that is wrong, or that is its opposite. */
export function withTerm(query: string | undefined, term: string): string {
  const text = query?.trim() ?? "";
  if (text === "" || text === `-${term}` || `-${text}` === term || tryCompile(text) instanceof QueryError) return term;
  if (/\bOR\b|\|\|/.test(text)) return `(${text}) ${term}`;
  return ` ${text} `.includes(` ${term} `) ? text : `${text} ${term}`;
}

import type { Row } from "./row.ts";

/** What the list is narrowed to. A part that is left out lets everything pass. */
export interface Filter {
  /** The least level value. */
  readonly least?: number;
  readonly source?: string;
  /** A logger, with its descendants. */
  readonly logger?: string;
  readonly text?: string;
}

/** The words and "quoted phrases" of a text filter, in lower case. Those after a `-` must be absent. */
export function termsOf(text = ""): { wanted: string[]; unwanted: string[] } {
  const terms = { wanted: [] as string[], unwanted: [] as string[] };
  for (const [, minus, phrase, word] of text.toLowerCase().matchAll(/(-?)(?:"([^"]*)"?|(\S+))/g)) {
    const term = phrase ?? word;
    if (term) terms[minus ? "unwanted" : "wanted"].push(term);
  }
  return terms;
}

export function matcherOf({ least, source, logger, text }: Filter): (row: Row) => boolean {
  const { wanted, unwanted } = termsOf(text);
  const below = `${logger}.`;
  return (row) =>
    row.note ||
    ((least === undefined || row.severity >= least) &&
      (source === undefined || row.source === source) &&
      (!logger || row.logger === logger || row.logger.startsWith(below)) &&
      wanted.every((term) => row.searchable.includes(term)) &&
      !unwanted.some((term) => row.searchable.includes(term)));
}

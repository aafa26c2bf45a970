/** Escape sequences other than colours and links, and carriage returns and backspaces that go back over a line. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what a terminal acts on
const MOVES_CURSOR = /\x1b(?!\[[\d;:]*m|\]8;|\\)|\r(?!\n)|\x08/;

/**
 * Tells drawing on a terminal, such as a prompt or a spinner, from logged lines. Drawing is any write that moves the
 * cursor, any line without its end, and all that follows until that line has ended.
 */
export class TerminalDrawing {
  #lineOpen = false;

  /** Splits a write into drawing that comes first, whole logged lines, and drawing that comes last. */
  split(text: string): [before: string, lines: string, after: string] {
    const end = text.lastIndexOf("\n") + 1;
    const start = this.#lineOpen ? text.indexOf("\n") + 1 : 0;
    if (text !== "") this.#lineOpen = end < text.length;
    return MOVES_CURSOR.test(text) ? [text, "", ""] : [text.slice(0, start), text.slice(start, end), text.slice(end)];
  }

  /** Notes that something else has ended the line. */
  endLine(): void {
    this.#lineOpen = false;
  }
}

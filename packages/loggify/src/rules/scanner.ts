const MAX_RULE_LENGTH = 10_000;

/** Reads a rule from left to right, and words its errors. */
export class Scanner {
  readonly #rule: string;
  #offset = 0;

  constructor(rule: string) {
    if (rule.length > MAX_RULE_LENGTH) throw new SyntaxError(`Bad rule: longer than ${MAX_RULE_LENGTH} characters`);
    this.#rule = rule;
  }

  /** Where the next token starts. */
  position(): number {
    while (/\s/.test(this.#rule.charAt(this.#offset))) this.#offset++;
    return this.#offset;
  }

  atEnd(): boolean {
    return this.position() === this.#rule.length;
  }

  /** Consumes the next token if it is this text, or matches this sticky pattern. */
  take(token: string | RegExp): string | undefined {
    const start = this.position();
    let found: string | undefined;
    if (typeof token === "string") found = this.#rule.startsWith(token, start) ? token : undefined;
    else {
      token.lastIndex = start;
      found = token.exec(this.#rule)?.[0];
    }
    this.#offset += found?.length ?? 0;
    return found;
  }

  /** Throws an error of one line, which names the column and quotes the rule. */
  fail(problem: string, at: number = this.position()): never {
    throw new SyntaxError(`Bad rule \`${this.#rule}\` at column ${at + 1}: ${problem}`);
  }
}

import { previewUndos } from "../process/preview.ts";
import type { RedactionRules } from "./rules.ts";

/** A line that no rule names. If it vanishes when put after a text, that text ends inside a secret. */
const PROBE = "\n 'continued'";
/** An indented line, or one of a PEM block. Any other ends the secret, so that a stray bracket cannot hide the log. */
const CONTINUES = /^(?:[ \t]|$|[A-Za-z\d+/=]+\r?$|[A-Za-z\d+/]{64}|-----END |Proc-Type:|DEK-Info:)/;
/** How a line ends that leaves a secret open: a bracket, `+`, a quoted name, YAML's `:` or `|`, a PEM header. */
const OPEN_ENDING = /[[{+,:|>-]\s*$/;
/** Past this length a secret's end is not sought: all that is indented counts as part of it. */
const MAX_REMEMBERED = 8000;

/** Masks a secret that arrives a line at a time, each line a record: a value in indented JSON, or a private key. */
export class ContinuedSecrets {
  readonly #rules: RedactionRules;
  /** By source, the lines so far of a secret that has not ended. */
  readonly #open = new Map<string, string>();

  constructor(rules: RedactionRules) {
    this.#rules = rules;
  }

  /** Takes the next text from a source. True if it belongs to a secret that an earlier text began. */
  continues(source: string, text: string): boolean {
    const before = this.#open.size === 0 ? undefined : this.#open.get(source);
    previewUndos()?.push(() => (before === undefined ? this.#open.delete(source) : this.#open.set(source, before)));
    if (before === undefined || !CONTINUES.test(text)) {
      if (before !== undefined) this.#open.delete(source);
      const mayOpen = text.includes("\n") || OPEN_ENDING.test(text.slice(-8));
      if (mayOpen && this.#rules.mentionsSecret(text)) this.#remember(source, text);
      return false;
    }
    if (before.length < MAX_REMEMBERED) this.#remember(source, `${before}\n${text}`);
    // A closing bracket may stay.
    return /[^\s\]},]/.test(text);
  }

  #remember(source: string, text: string): void {
    if (this.#rules.mask(text + PROBE).endsWith(PROBE)) this.#open.delete(source);
    else this.#open.set(source, text);
  }
}

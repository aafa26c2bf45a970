// A user's regular expression can take minutes on one value: `[\w.]+@\w+` is quadratic on a long word, and `(a+)+$`
// exponential. Node can interrupt a script in a `vm` context, so searches that might be long run there.

import { warn } from "../process/faults.ts";
import { host } from "../process/host.ts";
import { reflagged } from "./keys.ts";

/** Time for the searches in one record, and a millisecond more for so many characters of the text being searched. */
const LIMIT_MILLIS = 50;
const CHARACTERS_PER_MILLI = 10_000;
/** A text up to this length is searched directly, which saves starting a timer's thread. */
const SHORT = 1000;
/** The same for a pattern that can take exponential time. */
const SHORT_IF_EXPLOSIVE = 16;
/** The same for one with several repeats that can match the same characters, as `.*a.*b` and `\w+\d+` have. */
const SHORT_IF_OVERLAPPING = 64;
/** The same where there is no `vm`, as in a browser. A longer text is withheld there. */
const SHORT_WITHOUT_TIMER = 10_000;
/** So many characters of short texts are searched in a record before the clock is consulted. */
const UNTIMED = 16_000;
const MAX_TRIES = 10;

// These read a pattern's source in which each class is one letter, or a dot if it matches nearly anything.
const GROUP_REPEAT = String.raw`\)(?:[+*]|\{\d+,\}|\{(?:\d+,)?\d\d+\})`;
const INSIDE = String.raw`(?:[^()]|\([^()]*\))*`;
const SEPARATOR = "[-_:,/ ]";
/** A repeated group with a repeat or a choice inside. One that a separator opens or closes, as in `(-\w+)+`, is safe. */
const EXPLOSIVE = new RegExp(
  String.raw`\((?!(?:\?:)?${SEPARATOR}[^*?])${INSIDE}(?:[+*|]|,\d*\})${INSIDE}(?<!${SEPARATOR})${GROUP_REPEAT}|` +
    String.raw`\(${INSIDE}\.[+*]${INSIDE}${GROUP_REPEAT}`,
);
const OVERLAPPING = /\.[+*].*\.[+*]|[+*]\??[()]*[^()|][+*]/;

/** Up to which length a text can be searched for this pattern without a timer. */
function shortLengthFor({ source }: RegExp): number {
  const outline = source.replace(/\[(?:\\.|[^\]\\])*\]|\\./g, (atom) => {
    if (/^\[\^|\\S/.test(atom)) return ".";
    return atom === "\\." || atom === "\\/" ? "/" : "x";
  });
  if (EXPLOSIVE.test(outline)) return SHORT_IF_EXPLOSIVE;
  return OVERLAPPING.test(outline) ? SHORT_IF_OVERLAPPING : SHORT;
}

/** Replaces the matches of a user's patterns within a limit of time, and withholds what it could not search. */
export class PatternSearch {
  readonly #patterns: { readonly pattern: RegExp; readonly short: number }[];
  readonly #censorMatch: (match: string) => string;
  #characters = 0;
  #millis = 0;

  constructor(patterns: readonly RegExp[], censor: string) {
    this.#patterns = patterns.map((pattern) => ({
      pattern: reflagged(pattern, "g"),
      short: shortLengthFor(pattern),
    }));
    this.#censorMatch = (match) => (match === "" ? "" : censor);
  }

  /** Gives the next record its own allowance. */
  restart(): void {
    this.#characters = 0;
    this.#millis = 0;
  }

  mask(given: string): string {
    let text = given;
    for (const { pattern, short } of this.#patterns) {
      this.#characters += text.length;
      const direct = text.length <= SHORT_IF_EXPLOSIVE || (text.length <= short && this.#characters <= UNTIMED);
      const masked = direct ? text.replace(pattern, this.#censorMatch) : this.#timed(text, pattern, short);
      if (masked === undefined) {
        warn(`the redaction pattern /${pattern.source}/ is too slow for some values, which are withheld`);
        return `[withheld: ${given.length} characters not searched for secrets]`;
      }
      text = masked;
    }
    return text;
  }

  /** Undefined if the time has run out. */
  #timed(text: string, pattern: RegExp, short: number): string | undefined {
    if (this.#millis >= LIMIT_MILLIS) return undefined;
    const replace = (): string => text.replace(pattern, this.#censorMatch);
    const allowance = text.length / CHARACTERS_PER_MILLI;
    const start = busyMillis();
    let masked: string | undefined;
    if (
      text.length <= short ||
      (host() === undefined && short > SHORT_IF_EXPLOSIVE && text.length <= SHORT_WITHOUT_TIMER)
    ) {
      masked = replace();
    } else if (host() !== undefined) {
      const limit = Math.ceil(LIMIT_MILLIS + allowance);
      // On a busy machine the timer can fire though the search has hardly run.
      for (let tries = 0; masked === undefined && tries < MAX_TRIES && busyMillis() - start < limit * 0.8; tries++) {
        masked = within(limit, replace);
      }
    }
    this.#millis += masked === undefined ? LIMIT_MILLIS : Math.max(busyMillis() - start - allowance, 0);
    return masked;
  }
}

/** Processor time where that is known, so that waiting for a busy machine does not count. */
function busyMillis(): number {
  const node = host() as (NodeJS.Process & { threadCpuUsage?: NodeJS.Process["cpuUsage"] }) | undefined;
  // Node 20 has only the whole process's time, which includes the collector's and the compiler's threads.
  const usage = node?.threadCpuUsage?.() ?? node?.cpuUsage?.();
  return usage === undefined ? performance.now() : (usage.user + usage.system) / 1000;
}

let runner: { script: import("node:vm").Script; context: { action?: () => void } } | undefined;

/** The action's result; undefined if it took longer, or failed, as a search does that exhausts the stack. */
function within(timeout: number, action: () => string): string | undefined {
  const vm = process.getBuiltinModule("node:vm");
  runner ??= { script: new vm.Script("action()"), context: vm.createContext({}) };
  // Kept here, since the timer can fire between the end of the search and the end of the script.
  let result: string | undefined;
  runner.context.action = () => {
    result = action();
  };
  try {
    runner.script.runInContext(runner.context, { timeout });
  } catch {
    // Without a result, the caller withholds the text.
  }
  runner.context.action = undefined;
  return result;
}

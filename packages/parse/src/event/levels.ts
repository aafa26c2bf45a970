import { Level } from "@logweave/core";

/** A word that loggers use for a level. */
export interface LevelWord {
  readonly level: Level;
  /** The word is also common in ordinary text, as "log" and "config" are, so it needs more evidence. */
  readonly ambiguous: boolean;
}

/** For each level, its clear words and its ambiguous ones. */
const SPELLINGS: readonly [Level, string, string][] = [
  [Level.FATAL, "fatal critical crit emerg ftl crt fata criti", "emergency alert panic dpanic pani pnc"],
  [Level.SEVERE, "error severe err erro eror", "exception"],
  [Level.WARNING, "warn warning wrn warni", ""],
  [Level.INFO, "info inf", "information informational notice log note success mark default"],
  [Level.CONFIG, "", "config http"],
  [Level.FINE, "debug dbg debu dbug verbose vrb", "fine verb debug1 debug2"],
  [Level.FINER, "", "finer"],
  [Level.FINEST, "trace trc trce trac silly", "finest sill"],
];

const WORDS = new Map<string, LevelWord>();
for (const [level, clear, ambiguous] of SPELLINGS) {
  for (const word of `${clear} ${ambiguous}`.trim().split(" ")) {
    const entry = { level, ambiguous: ambiguous.split(" ").includes(word) };
    // All three usual cases are stored, so that a look-up never has to make a string.
    for (const spelling of [word, word.toUpperCase(), word.charAt(0).toUpperCase() + word.slice(1)]) {
      WORDS.set(spelling, entry);
    }
  }
}

/** The meaning of a word in lower case, in upper case or with a capital, if it is a level. */
export function levelWord(word: string): LevelWord | undefined {
  return WORDS.get(word);
}

/** Levels written as one capital, as klog, Ruby and Android do. */
export const LETTERS: Readonly<Record<string, Level | undefined>> = {
  F: Level.FATAL,
  C: Level.FATAL,
  E: Level.SEVERE,
  W: Level.WARNING,
  I: Level.INFO,
  D: Level.FINE,
  V: Level.FINEST,
  T: Level.FINEST,
};

const { FATAL, SEVERE, WARNING, INFO, FINE, FINEST } = Level;
const SYSLOG = [FATAL, FATAL, FATAL, SEVERE, WARNING, INFO, INFO, FINE];
/** pino and bunyan count in tens, and OpenTelemetry in fours. */
const ASCENDING = [FINEST, FINE, INFO, WARNING, SEVERE, FATAL];

/** The level of a syslog severity, from 0 to 7. */
export function syslogLevel(severity: number): Level | undefined {
  return SYSLOG[severity];
}

/** The level of an OpenTelemetry severity number, from 1 to 24. */
export function otelLevel(number: number): Level | undefined {
  return ASCENDING[Math.ceil(number / 4) - 1];
}

/** The level of a number on pino's scale. One between two of its levels ranks as the lower. */
export function pinoLevel(number: number): Level | undefined {
  if (!(number > 0 && number < 100)) return undefined;
  return ASCENDING[Math.min(Math.max(Math.floor(number / 10), 1), 6) - 1];
}

const MAX_CUSTOM = 1000;
const custom = new Map<string, Level>();

/**
 * A level that keeps the name that a log gave it. It is made without the constructor, which would register the name:
 * text that an application prints must not change what its `Level.parse` means.
 */
export function customLevel(name: string, value: number): Level {
  const key = `${value} ${name}`;
  let level = custom.get(key);
  if (level === undefined) {
    level = Object.assign(Object.create(Level.prototype) as Level, { name, value });
    if (custom.size >= MAX_CUSTOM) custom.clear();
    custom.set(key, level);
  }
  return level;
}

/** The level for text that is surely a level's name. A name that this process does not know ranks as `fallback`. */
export function namedLevel(name: string, fallback: Level = INFO): Level {
  const usual = levelWord(name)?.level ?? levelWord(name.toLowerCase())?.level ?? LETTERS[name];
  if (usual !== undefined) return usual;
  if (/^-?\d{1,9}$/.test(name)) return customLevel(name, Number(name));
  // Go's slog writes a level between two others as INFO+2.
  const base = levelWord(name.replace(/[+-]\d$/, ""))?.level;
  if (base !== undefined) return base;
  return definedLevel(name.toUpperCase(), fallback);
}

/** The level that this process has defined under the name, or else one of that name that ranks as `fallback`. */
export function definedLevel(name: string, fallback: Level): Level {
  // A name that was unknown once is not looked up again, since a miss throws.
  if (custom.has(`${fallback.value} ${name}`)) return customLevel(name, fallback.value);
  try {
    const level = Level.parse(name);
    return level.name === name ? level : customLevel(name, level.value);
  } catch {
    return customLevel(name, fallback.value);
  }
}

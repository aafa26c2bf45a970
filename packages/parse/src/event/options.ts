import { reasonOf, requireOptions } from "@logweave/core/internal";

/** How to read lines. This is also the `parse` key of the configuration. */
export interface ParseOptions {
  /**
   * Regular expressions that are tried on an event's first line before the built-in rules. The groups named `time`,
   * `level`, `logger` and `message` give those parts, and any other named group gives a field.
   */
  readonly patterns?: readonly (string | RegExp)[];
  /** The field that names the logger, such as "context". A dotted path reaches into objects. */
  readonly loggerField?: string;
}

/** Options that have been checked. */
export interface Settings {
  readonly patterns: readonly RegExp[];
  readonly loggerField: string | undefined;
}

const DEFAULTS: Settings = { patterns: [], loggerField: undefined };
let checked: WeakMap<ParseOptions, Settings> | undefined;

/** Checks the options, once for each object. Throws an error that names `caller` and the mistake. */
export function settingsOf(options: ParseOptions | undefined, caller: string): Settings {
  if (options === undefined) return DEFAULTS;
  checked ??= new WeakMap();
  let settings = checked.get(options);
  if (settings === undefined) {
    const { patterns = [], loggerField } = requireOptions(options, caller, ["patterns", "loggerField"]);
    if (!Array.isArray(patterns)) throw new TypeError(`${caller}: patterns must be a list of regular expressions`);
    if (loggerField !== undefined && (typeof loggerField !== "string" || loggerField === "")) {
      throw new TypeError(`${caller}: loggerField must be the name of a field, such as "context"`);
    }
    settings = { patterns: patterns.map((item, index) => compile(item, `${caller}: patterns[${index}]`)), loggerField };
    checked.set(options, settings);
  }
  return settings;
}

function compile(pattern: unknown, place: string): RegExp {
  if (typeof pattern !== "string" && !(pattern instanceof RegExp)) {
    throw new TypeError(`${place} must be a regular expression, or the text of one`);
  }
  // A configuration file can only give flags in the form /pattern/flags.
  const [, source = pattern as string, flags = ""] =
    typeof pattern === "string" ? (/^\/(.+)\/([imsuv]*)$/s.exec(pattern) ?? []) : ["", pattern.source, pattern.flags];
  let compiled: RegExp;
  try {
    compiled = new RegExp(source, flags.replace(/[gy]/g, ""));
  } catch (error) {
    throw new SyntaxError(`${place}: ${reasonOf(error)}`);
  }
  if (!/\(\?<[^=!]/.test(source)) {
    throw new SyntaxError(`${place} needs a named group, such as (?<level>\\w+) or (?<message>.*)`);
  }
  return compiled;
}

import { parseSize } from "../options/size.ts";
import { isPlainObject } from "../record/fields.ts";
import type { ConfigValue } from "./config-value.ts";
import type { RunOptions } from "./configuration.ts";
import { patternOf, refuse } from "./values.ts";

/** The keys that the command carries out. Core only checks their shape. */
const READERS: { readonly [Key in keyof RunOptions]-?: (item: ConfigValue) => RunOptions[Key] } = {
  format: (item) => item.as("text"),
  out: (item) => item.as("path"),
  rotate: (item) =>
    item.checked((value) =>
      value === "daily" || parseSize(value) !== undefined
        ? (value as string | number)
        : refuse('"daily" or a size such as "10MB"', value),
    ),
  keep: (item) => item.as("count"),
  stderr: (item) => item.as("flag"),
  syslog: (item) => item.as("text"),
  hide: (item) => item.texts(),
  rename: (item) => {
    const members = item.members(["keys", "levels"]);
    return { keys: members.get("keys")?.as("names"), levels: members.get("levels")?.as("labels") };
  },
  whole: (item) => item.as("flag"),
  requests: (item) => item.as("flag"),
  parse: parseOptionsOf,
};

export const RUN_KEYS = Object.keys(READERS) as (keyof RunOptions)[];

export function runOptionsOf(top: ReadonlyMap<string, ConfigValue>): RunOptions {
  return Object.fromEntries(
    RUN_KEYS.flatMap((key) => (top.has(key) ? [[key, READERS[key](top.get(key) as ConfigValue)]] : [])),
  );
}

function parseOptionsOf(item: ConfigValue): RunOptions["parse"] {
  if (typeof item.value === "boolean") return item.value;
  if (!isPlainObject(item.value)) item.checked((value) => refuse("true, false or an object", value));
  const members = item.members(["patterns", "loggerField"]);
  const patterns = members.get("patterns")?.items();
  const loggerField = members.get("loggerField")?.as<string>("text");
  const patternIn = (value: unknown): RegExp => {
    if (value instanceof RegExp) return value;
    return typeof value === "string" ? patternOf(value) : refuse("a regular expression", value);
  };
  return {
    ...(patterns && { patterns: patterns.map((pattern) => pattern.checked(patternIn)) }),
    ...(loggerField !== undefined && { loggerField }),
  };
}

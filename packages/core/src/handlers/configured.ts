import { requireSink, type Sink } from "../delivery/sink.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { XMLFormatter } from "../formatters/xml-formatter.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { type Filter, requireFilter } from "../record/filter.ts";
import { Level } from "../record/level.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { configuredProperty } from "../tree/properties.ts";
import { charsetOf } from "./charset.ts";

const PREFIX = "java.util.logging.";

/** What the keys of a handler's class can say, such as `java.util.logging.FileHandler.limit`. */
export interface Settings {
  level: Level;
  filter: Filter | null;
  formatter: Renderer<string>;
  encoding: string;
  pattern: string;
  limit: number;
  count: number;
  append: boolean;
  daily: boolean;
  maxLocks: number;
  host: string;
  port: number;
  bufferSize: number;
  size: number;
  push: Level;
  target: Sink;
}

/** Makes an instance of a class that the configuration names. Throws if there is no such class. */
type Instantiate = (className: string) => unknown;

let instantiate: Instantiate = (className) => {
  if (className === `${PREFIX}SimpleFormatter`) return new SimpleFormatter();
  if (className === `${PREFIX}XMLFormatter`) return new XMLFormatter();
  throw new Error(`there is no class ${className}`);
};

/** Names what finds classes by name. Without it, only the two formatters are known. */
export function onClassLookup(action: Instantiate): void {
  instantiate = action;
}

const PARSERS: { [K in keyof Settings]: (text: string) => Settings[K] } = {
  level: (text) => Level.parse(text),
  filter: (text) => requireFilter(instantiate(text) as Filter, "A Handler"),
  formatter: (text) => requireRenderer(instantiate(text) as Renderer<string>, "A Handler"),
  encoding: (text) => charsetOf(text).name,
  pattern: (text) => text,
  limit: (text) => Math.max(integer(text), 0),
  count: (text) => Math.max(integer(text), 1),
  append: boolean,
  daily: boolean,
  maxLocks: positive,
  host: (text) => text,
  port: positive,
  bufferSize: positive,
  size: positive,
  push: (text) => Level.parse(text),
  target: (text) => requireSink(instantiate(text) as Sink, "MemoryHandler"),
};

/** Reads the text of a handler's key as Java does, so a count below 1 means 1. Throws if it makes no sense. */
export function parseSetting<K extends keyof Settings>(key: K, text: string): Settings[K] {
  return PARSERS[key](text);
}

/**
 * What the present configuration says of a handler's class, such as "FileHandler", under one key.
 * As in Java, a value that makes no sense counts as absent; here it is also reported.
 */
export function configured<K extends keyof Settings>(className: string, key: K): Settings[K] | undefined {
  const name = `${PREFIX}${className}.${key}`;
  const text = configuredProperty(name)?.trim();
  if (text === undefined || text === "") return undefined;
  try {
    return parseSetting(key, text);
  } catch (error) {
    warn(`${name} is ignored: ${reasonOf(error)}`);
    return undefined;
  }
}

function integer(text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  throw new RangeError(`"${text}" is not an integer`);
}

function positive(text: string): number {
  if (integer(text) > 0) return integer(text);
  throw new RangeError(`${text} is not above zero`);
}

function boolean(text: string): boolean {
  if (/^(true|false|1|0)$/i.test(text)) return /^[t1]/i.test(text);
  throw new RangeError(`"${text}" is neither true nor false`);
}

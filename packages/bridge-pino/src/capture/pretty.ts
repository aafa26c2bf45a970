// pino-pretty is replaced by the record, which must then leave out what it would have left out.

import { patch, withoutColour } from "@logweave/core/bridge";
import type { Destination } from "../library/types.ts";
import { type Members, parseJson } from "./json.ts";

/** The options of pino-pretty that can hide something. */
export interface PrettyOptions {
  readonly ignoreKeys?: Iterable<string>;
  readonly includeKeys?: Iterable<string>;
  readonly hideObject?: unknown;
  readonly minimumLevel?: unknown;
  readonly messageKey?: string;
  readonly messageFormat?: unknown;
  readonly customPrettifiers?: Readonly<Record<string, (...args: unknown[]) => unknown>>;
  readonly objectColorizer?: { readonly colors?: unknown };
}

type Shown = (line: string) => string | undefined;

/** The keys of a line that a record does not have among its fields anyway. */
const HEADER = ["level", "time", "name", "pid", "hostname"];

/** What pino-pretty shows of a line, given a way to run it. Undefined if these options hide nothing. */
export function shownByPretty(options: PrettyOptions, prettify: Shown): Shown | undefined {
  const { ignoreKeys = [], includeKeys, hideObject, minimumLevel, messageKey = "msg", messageFormat } = options;
  // The application's own code or template decides what is printed, so only the text can tell.
  if (typeof messageFormat === "function") return prettify;
  if (typeof messageFormat === "string" && !messageFormat.includes(`{${messageKey}}`)) return prettify;
  const shownAnyway = [...HEADER, messageKey, ...(String(messageFormat).match(/(?<=\{)[^{}]+(?=\})/g) ?? [])];
  const included = hideObject ? [] : includeKeys;
  const named = included ? [...shownAnyway, ...included] : [...ignoreKeys].filter((key) => !shownAnyway.includes(key));
  const paths = named.map((path) => path.split(/(?<!\\)\./).map((step) => step.replaceAll("\\.", ".")));
  const prettifiers = Object.entries(options.customPrettifiers ?? {}).filter(([key]) => !HEADER.includes(key));
  if (paths.length + prettifiers.length === 0 && !minimumLevel) return undefined;
  return (line) => {
    if (minimumLevel && !prettify(line)) return undefined;
    // pino-pretty prints a line that is not JSON as it is.
    if (!line.startsWith("{")) return line;
    const members = pruned(parseJson(line) as Members, paths, Boolean(included)) as Members;
    for (const [key, prettifier] of prettifiers) {
      if (!(key in members)) continue;
      const text = prettifier(members[key], key, members, { colors: options.objectColorizer?.colors });
      members[key] = text === undefined ? text : withoutColour(String(text));
    }
    return JSON.stringify(members, (_, value) => (typeof value === "bigint" ? String(value) : value));
  };
}

/** The object with only these paths, or else without them. */
function pruned(object: Members, paths: string[][], keep: boolean): unknown {
  const entries = Object.entries(object).flatMap(([key, value]) => {
    const onward = paths.filter(([step]) => step === key).map((path) => path.slice(1));
    const named = onward.some((path) => path.length === 0);
    const decided = named || onward.length === 0 || typeof value !== "object" || value === null;
    return decided && named !== keep ? [] : [[key, decided ? value : pruned(value as Members, onward, keep)]];
  });
  return Array.isArray(object) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** The options of the formatter that ran last, and what is known of each stream from those. */
let lastUsed: PrettyOptions | undefined;
const learned = new WeakMap<Destination, { readonly shown?: Shown }>();

/** pino-pretty keeps a stream's options to itself, but binds this function to them. Returns the undo. */
export function watchPretty(format: unknown): () => void {
  if (typeof format !== "function") return () => {};
  return patch(format, "bind", () => (options: PrettyOptions) => (line: unknown) => {
    lastUsed = options;
    return format.call(options, line);
  });
}

/** For a stream in this thread that has the shape of pino-pretty's: what its formatting stage shows of a line. */
export function prettyStage(source: Destination, stage: Destination): { readonly shown?: Shown } | undefined {
  const splitsLines = typeof source.mapper === "function" && source.listenerCount("unknown") > 0;
  if (!splitsLines || !stage._readableState?.objectMode || !Object.hasOwn(stage, "_transform")) return undefined;
  const prettify: Shown = (line) => {
    const chunk = source.mapper(line.trimEnd());
    let text: string | null | undefined = null;
    // A stage that answers later is not pino-pretty's, and prints for itself.
    const done = (_: unknown, result?: string): void => {
      if (text === null) text = result;
      else if (result) stage.push(result);
    };
    if (chunk !== undefined) stage._transform(chunk, "utf8", done);
    text ??= undefined;
    return text;
  };
  const learn: Shown = (line) => {
    lastUsed = undefined;
    const text = prettify(line);
    // A stream that was made before bind() does not show its options, so only its text can tell.
    if (lastUsed === undefined) return text;
    const shown = shownByPretty(lastUsed, prettify);
    learned.set(stage, { shown });
    return shown === undefined ? line : shown(line);
  };
  return learned.get(stage) ?? { shown: learn };
}

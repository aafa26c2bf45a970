// pino-pretty is replaced by the record, which must then leave out what it would have left out.

import { patch, shared, withoutColour } from "@logweave/core/bridge";
import type { Stream } from "./destinations.ts";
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
type Stage = { _transform?(line: string, encoding: string, done: (error: unknown, text?: string) => void): void };

/** The keys of a line that a record does not have among its fields anyway. */
const HEADER = ["level", "time", "name", "pid", "hostname"];

/** What pino-pretty shows of a line, given a way to run it. Undefined if these options hide nothing. */
export function shownByPretty(options: PrettyOptions, prettify: Shown): Shown | undefined {
  const { ignoreKeys = [], includeKeys, hideObject, minimumLevel, messageKey = "msg", messageFormat } = options;
  // The application's own code or template decides what is printed, so only the text can tell.
  if (typeof messageFormat === "function") return prettify;
  if (typeof messageFormat === "string" && !messageFormat.includes(`{${messageKey}}`)) return prettify;
  const inMessage = [messageKey, ...(String(messageFormat).match(/(?<=\{)[^{}]+(?=\})/g) ?? [])];
  const ignored = [...ignoreKeys].filter((key) => !HEADER.includes(key) && !inMessage.includes(key)).map(stepsOf);
  const included = (hideObject || includeKeys) && [...HEADER, ...inMessage, ...(hideObject ? [] : (includeKeys ?? []))];
  const prettifiers = Object.entries(options.customPrettifiers ?? {}).filter(([key]) => !HEADER.includes(key));
  if (ignored.length + prettifiers.length === 0 && !included && !minimumLevel) return undefined;
  return (line) => {
    if (minimumLevel && !prettify(line)) return undefined;
    // pino-pretty prints a line that is not JSON as it is.
    if (!line.startsWith("{")) return line;
    const members = pruned(
      parseJson(line) as Members,
      included ? included.map(stepsOf) : ignored,
      !!included,
    ) as Members;
    for (const [key, prettifier] of prettifiers) {
      const text =
        key in members
          ? prettifier(members[key], key, members, { colors: options.objectColorizer?.colors })
          : undefined;
      members[key] = text === undefined ? text : withoutColour(String(text));
    }
    return JSON.stringify(members, (_, value) => (typeof value === "bigint" ? String(value) : value));
  };
}

const stepsOf = (path: string): string[] => path.split(/(?<!\\)\./).map((step) => step.replaceAll("\\.", "."));

/** The object with only these paths, or else without them. */
function pruned(object: Members, paths: string[][], keep: boolean): unknown {
  const entries = Object.entries(object).flatMap(([key, value]) => {
    const onward = paths.filter(([step]) => step === key).map((path) => path.slice(1));
    const named = onward.some((path) => path.length === 0);
    if (named || onward.length === 0 || typeof value !== "object" || value === null)
      return named === keep ? [[key, value]] : [];
    return [[key, pruned(value as Members, onward, keep)]];
  });
  return Array.isArray(object) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** While `options` is null, a formatter of pino-pretty's answers with its options instead of formatting. */
const question = (): { options?: PrettyOptions | null } => shared("pino.pretty", () => ({}));

/** pino-pretty keeps a stream's options to itself, but binds this function to them. Returns the undo. */
export function watchPretty(format: unknown): () => void {
  if (typeof format !== "function") return () => {};
  return patch(format, "bind", () => (options: PrettyOptions) => (line: unknown) => {
    if (question().options !== null) return format.call(options, line);
    question().options = options;
    return undefined;
  });
}

/** For a stream in this thread that has the shape of pino-pretty's: what its formatting stage shows of a line. */
export function shownByStage(source: Stream, stage: Stream & Stage): Shown | undefined {
  const { mapper, listenerCount } = source as { mapper?: unknown; listenerCount?(event: string): number };
  const splitsLines = typeof mapper === "function" && (listenerCount?.call(source, "unknown") ?? 0) > 0;
  if (!splitsLines || !stage._readableState?.objectMode || !Object.hasOwn(stage, "_transform")) return undefined;
  const prettify: Shown = (line) => {
    let text: string | undefined;
    const chunk = mapper.call(source, line.trimEnd());
    if (chunk === undefined) return undefined;
    let waiting = true;
    stage._transform?.(chunk, "utf8", (_, result) => {
      if (waiting) text = result;
      // A stage that answers later is not pino-pretty's, and prints for itself.
      else if (result !== undefined) (stage as unknown as { push(text: string): void }).push(result);
    });
    waiting = false;
    return text;
  };
  return (line) => {
    const asked = question();
    asked.options = null;
    let text: string | undefined;
    let options: PrettyOptions | null;
    try {
      text = prettify(line);
    } finally {
      options = asked.options;
      asked.options = undefined;
    }
    // A stream that was made before bind() does not answer, so only its text can tell.
    return options === null ? text : (shownByPretty(options, prettify) ?? String)(line);
  };
}

import { extraKeys, isError } from "../record/errors.ts";
import { type Fields, read, threw } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { isMap } from "../values/kinds.ts";
import { cutMarker, MAX_VALUES } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { involvesProxy, readWithoutGetters } from "../values/safe-read.ts";

/** The option that all renderers of records share. */
export interface HideOptions {
  /**
   * Paths of fields to leave out, such as "pid" or "req.headers". `*` stands for any one key, and a path through a list
   * applies to each item. "time", "level", "logger", "source", "err" and "err.stack" name those parts of the record.
   */
  readonly hide?: readonly string[];
}

const HIDDEN = Symbol();

/** The paths that apply to one object. */
class Paths {
  /** By key, what follows it in each path; "" where a path ends. */
  readonly #rests = new Map<string, string[]>();
  readonly #below = new Map<string, Paths | typeof HIDDEN>();

  constructor(paths: readonly string[]) {
    for (const path of paths) {
      // A key may itself hold dots, so each dot may or may not end it.
      const steps = path.split(".");
      for (let count = 1; count <= steps.length; count++) {
        const key = steps.slice(0, count).join(".");
        this.#rests.set(key, [...(this.#rests.get(key) ?? []), steps.slice(count).join(".")]);
      }
    }
  }

  /** What applies to the value of this key. */
  below(name: string): Paths | typeof HIDDEN | undefined {
    const key = this.#rests.has(name) ? name : "*";
    let below = this.#below.get(key);
    if (below === undefined && this.#rests.has(key)) {
      const rests = [key, "*"].flatMap((step) => this.#rests.get(step) ?? []);
      below = rests.includes("") ? HIDDEN : new Paths([...new Set(rests)]);
      this.#below.set(key, below);
    }
    return below;
  }
}

/** Gives a function that copies a record without what `hide` names; undefined if it names nothing. */
export function hiding(
  { hide = [], inert = false }: HideOptions & { readonly inert?: boolean },
  caller: string,
): ((record: LogRecord) => LogRecord) | undefined {
  if (!Array.isArray(hide) || hide.some((path) => typeof path !== "string" || path.split(".").includes(""))) {
    throw new TypeError(`${caller}'s hide must be a list of paths, such as ["pid", "req.headers"]`);
  }
  if (hide.length === 0) return undefined;
  const paths = new Paths(hide);
  const parts = { time: "millis", level: "level", logger: "loggerName", source: "source", err: "thrown" };
  const blanks = Object.fromEntries(
    Object.entries(parts).flatMap(([path, part]) => (hide.includes(path) ? [[part, undefined]] : [])),
  );
  const blanksAny = Object.keys(blanks).length > 0;
  const ofError = hide.some((path) => path.startsWith("err.")) ? paths.below("err") : undefined;
  return (record) => {
    const fields = record.fields && (withoutMembers(record.fields, paths, inert) as Fields);
    // An error that is logged alone is the record's error too.
    const bare =
      (ofError !== undefined || "thrown" in blanks) && record.thrown === undefined && isError(record.content);
    const error = bare ? record.content : record.thrown;
    const thrown = ofError instanceof Paths ? without(error, ofError, inert) : error;
    if (fields === record.fields && thrown === error && !blanksAny) return record;
    const content = bare ? (inert ? readWithoutGetters : read)(error as Error, "message") : record.content;
    return record.with({ content, fields, thrown, ...blanks });
  };
}

/** The value itself if the paths name nothing in it; otherwise a copy. */
function without(value: unknown, paths: Paths, inert: boolean): unknown {
  if (typeof value !== "object" || value === null || (inert && involvesProxy(value))) return value;
  try {
    if (Array.isArray(value)) return withoutInItems(value, paths, inert);
    if (isError(value)) return withoutInError(value, paths, inert);
    const form = shownForm(value, inert);
    const kept = typeof form === "object" && form !== null ? withoutMembers(form, paths, inert) : form;
    return kept === form ? value : kept;
  } catch (error) {
    return threw(error);
  }
}

/** Paths follow what is shown of an object, which need not be its own properties. */
function shownForm(value: object, inert: boolean): unknown {
  const summary = summarizeNetworkObject(value);
  if (summary !== undefined || ArrayBuffer.isView(value)) return summary;
  if (isMap(value)) return Object.fromEntries(Map.prototype.entries.call(value));
  const toJSON = inert ? undefined : (value as { toJSON?: unknown }).toJSON;
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

function withoutMembers(object: object, paths: Paths, inert: boolean, keys?: string[]): object {
  if (inert && involvesProxy(object)) return object;
  const copy: Record<string, unknown> = {};
  let changed = false;
  for (const key of keys ?? Object.keys(object)) {
    const below = paths.below(key);
    if (below === HIDDEN) {
      changed = true;
      continue;
    }
    const value = inert ? readWithoutGetters(object, key) : read(object, key);
    const kept = below === undefined ? value : without(value, below, inert);
    changed ||= !Object.is(kept, value);
    if (key === "__proto__") Object.defineProperty(copy, key, { value: kept, enumerable: true });
    else copy[key] = kept;
  }
  return changed ? copy : object;
}

function withoutInItems(list: unknown[], paths: Paths, inert: boolean): unknown[] {
  const size = Math.min(list.length, MAX_VALUES);
  const items = Array.from({ length: size }, (_, index) => (inert ? readWithoutGetters(list, index) : list[index]));
  // A list in a list is left alone, since it could be the same one.
  const kept = items.map((item) => (Array.isArray(item) ? item : without(item, paths, inert)));
  if (kept.every((item, index) => Object.is(item, items[index]))) return list;
  return size < list.length ? [...kept, cutMarker(list.length - size, "items")] : kept;
}

function withoutInError(error: Error, paths: Paths, inert: boolean): object {
  const keys = ["name", "message", "stack", "errors", "cause", ...extraKeys(error)];
  const parts = withoutMembers(error, paths, inert, keys);
  if (parts === error) return error;
  return Object.create(Error.prototype, {
    name: { value: undefined },
    message: { value: undefined },
    ...Object.getOwnPropertyDescriptors(parts),
  });
}

import { extraKeys, isError } from "../record/errors.ts";
import { read, threw } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { messageText } from "../render/message-text.ts";
import { showValue } from "../render/text-renderer.ts";
import { hasOwnText, isDate, isMap, isSet, isStream } from "../values/kinds.ts";
import { CIRCULAR, cutMarker, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { isPhrase, type Phrase } from "../values/phrase.ts";
import { withoutLabelled } from "./arguments.ts";
import { hasArrived, NO_PATHS, type Path, pathsBelow } from "./paths.ts";
import type { RedactionRules } from "./rules.ts";
import { define, type Members, membersOf, setMember, standInFor } from "./stand-in.ts";

/** Values inspected in an object that a phrase shows by name, and which may lead to the whole application. */
const MAX_BRIEF_VALUES = 1000;

/**
 * Redacts one record. An object is copied only if something in it must change, so a record without secrets stays the very
 * same. What cannot be inspected, being too large, too deep or unreadable, is replaced by a marker.
 */
export class RedactionWalk {
  readonly #rules: RedactionRules;
  /** Whether plain objects and arrays are copied even if nothing in them changes. */
  readonly #copies: boolean;
  /** The objects being inspected, outermost first. */
  readonly #open: object[] = [];
  #budget = MAX_VALUES;
  /** Secrets removed so far. */
  #removed = 0;
  /** The outermost open object that a cycle has led back to; -1 once something has been cut. */
  #reach = Number.POSITIVE_INFINITY;

  constructor(rules: RedactionRules, copies: boolean) {
    this.#rules = rules;
    this.#copies = copies;
  }

  record(record: LogRecord): LogRecord {
    const { paths } = this.#rules;
    // The fields come last, so that a huge one cannot use up the others' share of the limits.
    const thrown = record.thrown === undefined ? undefined : this.#member("err", record.thrown, paths);
    let content = isError(record.content)
      ? this.#member("err", record.content, paths)
      : this.#value(record.content, paths);
    let parameters = record.parameters && this.#each(record.parameters, record.content);
    const attributes = this.#each(record.attributes);
    const loggerName = record.loggerName && this.#rules.key(record.loggerName).shown;
    if (loggerName !== record.loggerName) this.#removed++;
    const walked = this.#value(record.fields, paths);
    const fields = (typeof walked === "string" ? { fields: walked } : walked) as Members | undefined;
    let { resourceBundle } = record;
    if (typeof content === "string" && (parameters?.length || resourceBundle)) {
      // A secret may show only once the pattern is filled in: "token={0}".
      const whole = messageText(record.with({ parameters }), showValue);
      const masked = this.#text(whole);
      if (masked !== whole || content !== record.content) {
        content = masked;
        parameters = undefined;
        resourceBundle = undefined;
      }
    }
    const same =
      thrown === record.thrown &&
      content === record.content &&
      parameters === record.parameters &&
      attributes === record.attributes &&
      loggerName === record.loggerName &&
      fields === record.fields &&
      resourceBundle === record.resourceBundle;
    return same ? record : record.with({ thrown, content, parameters, attributes, loggerName, fields, resourceBundle });
  }

  /** Attributes, or the parameters of a message. Paths count from the top of each. */
  #each(values: readonly unknown[], message?: unknown): readonly unknown[] {
    if (values.length === 0) return values;
    const labelled = typeof message === "string" && this.#rules.mentionsSecret(`${message} `);
    const kept = labelled ? withoutLabelled([message, ...values], this.#rules).slice(1) : values;
    const redacted = kept.map((value) => this.#value(value, this.#rules.paths));
    return redacted.every((value, index) => value === values[index]) ? values : redacted;
  }

  #text(text: string): string {
    const masked = this.#rules.mask(text);
    if (masked !== text) this.#removed++;
    return masked;
  }

  #cut(marker: string): string {
    this.#reach = -1;
    return marker;
  }

  #censor(value: unknown): unknown {
    if (value === undefined) return value;
    if (value !== this.#rules.censor) this.#removed++;
    return this.#rules.censor;
  }

  #member(key: string, value: unknown, paths: readonly Path[]): unknown {
    const { secret, folded } = this.#rules.key(key);
    return secret ? this.#censor(value) : this.#below(folded, value, paths);
  }

  #below(foldedKey: string, value: unknown, paths: readonly Path[]): unknown {
    if (paths.length === 0) return this.#value(value, paths);
    const onward = pathsBelow(paths, foldedKey);
    return hasArrived(onward) ? this.#censor(value) : this.#value(value, onward);
  }

  #value(value: unknown, paths: readonly Path[]): unknown {
    this.#budget--;
    if (typeof value === "string") return this.#text(value);
    if (typeof value === "symbol" || (this.#rules.search && (typeof value === "number" || typeof value === "bigint"))) {
      const text = String(value);
      const masked = this.#text(text);
      return masked === text ? value : masked;
    }
    if (typeof value !== "object" || value === null) return value;
    const open = this.#open;
    if (open.includes(value)) {
      this.#reach = Math.min(this.#reach, open.indexOf(value));
      return CIRCULAR;
    }
    if (open.length > MAX_DEPTH) return this.#cut(TOO_DEEP);
    open.push(value);
    try {
      return this.#object(value, paths);
    } catch (error) {
      return this.#cut(this.#text(threw(error)));
    } finally {
      open.pop();
    }
  }

  #object(value: object, paths: readonly Path[]): unknown {
    const { toJSON, toString: toText } = value as Members;
    if (Array.isArray(value)) return this.#list(value, paths, this.#copies || toJSON !== undefined);
    const summary = summarizeNetworkObject(value);
    if (summary !== undefined) {
      this.#removed++;
      return this.#members(summary, paths, false);
    }
    if (
      toJSON === undefined &&
      toText === Object.prototype.toString &&
      Object.getPrototypeOf(value) === Object.prototype
    ) {
      return this.#members(value, paths, this.#copies);
    }
    if (isRecord(value)) return this.record(value);
    if (isDate(value) || value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value;
    if (isSet(value)) return new Set(this.#list([...value], paths, false));
    return isMap(value) ? this.#map(value, paths) : this.#instance(value, paths);
  }

  #list(items: readonly unknown[], paths: readonly Path[], copies: boolean): readonly unknown[] {
    let copy: unknown[] | undefined = copies ? [] : undefined;
    let previous: unknown;
    for (let index = 0; index < items.length; index++) {
      if (this.#budget <= 0) {
        return [...(copy ?? items.slice(0, index)), this.#cut(cutMarker(items.length - index, "items"))];
      }
      const item = items[index];
      const redacted = this.#rules.isSecretItem(previous, index, items.length)
        ? this.#censor(item)
        : this.#below(paths.length === 0 ? "" : String(index), item, paths);
      if (copy === undefined && !Object.is(redacted, item)) copy = Array.from({ length: index }, (_, at) => items[at]);
      copy?.push(redacted);
      previous = item;
    }
    return copy ?? items;
  }

  #map(map: Map<unknown, unknown>, paths: readonly Path[]): Map<unknown, unknown> {
    const copy = new Map<unknown, unknown>();
    for (const [key, value] of map) {
      if (this.#budget <= 0) return copy.set(this.#cut(cutMarker(map.size - copy.size, "items")), null);
      copy.set(this.#value(key, NO_PATHS), this.#member(typeof key === "object" ? "" : String(key), value, paths));
    }
    return copy;
  }

  /** The object's own enumerable members, or those named. */
  #members(object: object, paths: readonly Path[], copies: boolean, keys = Object.keys(object)): Members {
    let copy: Members | undefined = copies ? {} : undefined;
    for (let index = 0; index < keys.length; index++) {
      if (this.#budget <= 0) {
        const marker = this.#cut(cutMarker(keys.length - index, "items"));
        return { ...(copy ?? membersOf(object, keys, index)), [marker]: null };
      }
      const key = keys[index] as string;
      const value = read(object, key);
      const { secret, shown, folded, paired } = this.#rules.key(key);
      const named = paired && this.#rules.isNamedSecret(key, (name) => read(object, name));
      const redacted = secret || named ? this.#censor(value) : this.#below(folded, value, paths);
      if (shown !== key) this.#removed++;
      else if (copy === undefined && Object.is(redacted, value)) continue;
      copy ??= membersOf(object, keys, index);
      setMember(copy, shown, redacted);
    }
    return copy ?? (object as Members);
  }

  /** The object itself if it is clean; otherwise a stand-in of its class. */
  #instance(object: object, paths: readonly Path[]): object {
    const [removed, reach] = [this.#removed, this.#reach];
    this.#reach = Number.POSITIVE_INFINITY;
    let copy: object | (() => Error);
    if (isError(object)) copy = this.#error(object, paths);
    else copy = isPhrase(object) ? this.#phrase(object) : this.#copy(object, paths, removed);
    const clean = this.#removed === removed && this.#reach >= this.#open.length - 1;
    this.#reach = clean ? reach : Math.min(this.#reach, reach);
    if (clean) return object;
    return typeof copy === "function" ? copy() : copy;
  }

  /** Returns what makes the stand-in: a new Error is costly, and most errors need none. */
  #error(error: Error, paths: readonly Path[]): () => Error {
    const members = this.#members(error, paths, true, extraKeys(error));
    const [original, stack] = [read(error, "message"), read(error, "stack")];
    const message = this.#member("message", original, paths);
    // The stack repeats the message, which a key or a path may have removed.
    const repeats =
      message !== original && typeof stack === "string" && typeof original === "string" && original !== "";
    const hidden: Members = {
      name: this.#value(read(error, "name"), NO_PATHS),
      message,
      stack: this.#member("stack", repeats ? stack.replace(original, () => String(message)) : stack, paths),
    };
    for (const key of ["errors", "cause"]) if (key in error) hidden[key] = this.#member(key, read(error, key), paths);
    return () => {
      const copy = standInFor(error, members);
      for (const [key, value] of Object.entries(hidden)) define(copy, key, value, false);
      return copy;
    };
  }

  /** The copy has the redacted parts. Of its own members that are objects, it has only what those parts show. */
  #phrase(phrase: Phrase): object {
    const keys = Object.keys(phrase).filter((key) => typeof read(phrase, key) !== "object");
    const copy = standInFor(phrase, this.#members(phrase, NO_PATHS, true, keys));
    const shown = new Map<unknown, unknown>();
    const parts = phrase.parts().map((part) => {
      const isSubject = part === phrase.subject?.();
      const brief = typeof part === "object" && part !== null && (isSubject || isStream(part));
      const reserved = brief ? Math.max(this.#budget - MAX_BRIEF_VALUES, 0) : 0;
      this.#budget -= reserved;
      const redacted = this.#value(part, this.#rules.paths);
      this.#budget += reserved;
      if (isSubject) define(copy, "subject", () => redacted, false);
      shown.set(part, redacted);
      return redacted;
    });
    for (const key of Object.keys(phrase).filter((key) => !keys.includes(key))) {
      const member = read(phrase, key);
      const isList = !shown.has(member) && Array.isArray(member);
      const value = isList ? member.map((item) => shown.get(item)) : shown.get(member);
      define(copy, key, this.#rules.key(key).secret ? this.#rules.censor : value, true);
    }
    define(copy, "parts", () => parts, false);
    return copy;
  }

  /** Renderers also ask an object for its own forms, which may show private state. The copy gives them redacted. */
  #copy(object: object, paths: readonly Path[], removedBefore: number): object {
    const members = this.#members(object, paths, true);
    const copy = standInFor(object, members);
    const source = this.#removed === removedBefore ? object : copy;
    const fix = (method: string, redact: (form: unknown) => unknown): void => {
      let form: unknown;
      try {
        form = Reflect.apply(read(object, method) as () => unknown, source, []);
      } catch (error) {
        // A copy has no private fields; the original's form could hold the secret just removed.
        form = source === copy ? this.#rules.censor : threw(error);
      }
      const redacted = form === source ? members : redact(form);
      define(copy, method, () => redacted, false);
    };
    if (hasOwnText(object)) fix("toString", (text) => this.#text(String(text)));
    if (typeof read(object, "toJSON") === "function") fix("toJSON", (form) => this.#value(form, paths));
    return copy;
  }
}

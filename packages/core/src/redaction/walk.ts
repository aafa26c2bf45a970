import { extraKeys, isError } from "../record/errors.ts";
import { read, threw } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { messageText } from "../render/message-text.ts";
import { showValue } from "../render/text-renderer.ts";
import { hasOwnText, isDate, isMap, isSet, isStream } from "../values/kinds.ts";
import { CIRCULAR, cutMarker, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { isPhrase, type Phrase } from "../values/phrase.ts";
import type { Path, RedactionRules } from "./rules.ts";
import { define, type Members, standInFor } from "./stand-in.ts";

/** Values inspected in an object that a phrase shows by name, and which may lead to the whole application. */
const MAX_BRIEF_VALUES = 1000;

/**
 * Redacts one record. Plain objects, arrays, maps and sets are copied; any other object only if something in it
 * must change. What cannot be inspected, being too large, too deep or unreadable, is replaced by a marker.
 */
export class RedactionWalk {
  readonly #rules: RedactionRules;
  /** The objects being copied, outermost first. */
  readonly #open: object[] = [];
  #budget = MAX_VALUES;
  /** Secrets removed so far. */
  #removed = 0;
  /** The outermost open object that a cycle has led back to; -1 once something has been cut. */
  #reach = Number.POSITIVE_INFINITY;

  constructor(rules: RedactionRules) {
    this.#rules = rules;
  }

  record(record: LogRecord): LogRecord {
    const { paths } = this.#rules;
    const each = (value: unknown): unknown => this.#value(value, paths);
    // The fields come last, so that a huge one cannot use up the others' share of the limits.
    const thrown = this.#member("err", record.thrown, paths);
    const content = isError(record.content) ? this.#member("err", record.content, paths) : each(record.content);
    const parameters = record.parameters?.map(each);
    const attributes = record.attributes.map(each);
    const fields = each(record.fields);
    const parts = {
      thrown,
      attributes,
      fields: (typeof fields === "string" ? { fields } : fields) as Members | undefined,
    };
    if (typeof content === "string" && (parameters?.length || record.resourceBundle)) {
      // A secret may show only once the pattern is filled in: "token={0}".
      const whole = messageText(record.with({ parameters }), showValue);
      const masked = this.#text(whole);
      if (masked !== whole || content !== record.content) {
        return record.with({ ...parts, content: masked, parameters: undefined, resourceBundle: undefined });
      }
    }
    return record.with({ ...parts, content, parameters });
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

  #member(key: string, value: unknown, paths: readonly Path[]): unknown {
    if (value === undefined) return this.#value(value, paths);
    const onward = paths.length === 0 ? paths : paths.filter(([step]) => step === null || step === key);
    if (this.#rules.isSecret(key) || onward.some((path) => path.length === 1)) {
      if (value !== this.#rules.censor) this.#removed++;
      return this.#rules.censor;
    }
    return this.#value(value, onward.length === 0 ? onward : onward.map((path) => path.slice(1)));
  }

  #value(value: unknown, paths: readonly Path[]): unknown {
    this.#budget--;
    if (typeof value === "string") return this.#text(value);
    if (typeof value === "number" || typeof value === "bigint" || typeof value === "symbol") {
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
    if (Array.isArray(value)) return this.#list(value, value.length, paths);
    if (Object.getPrototypeOf(value) === Object.prototype && !hasOwnText(value) && !("toJSON" in value)) {
      return this.#members(value, Object.keys(value), paths);
    }
    if (isRecord(value)) return this.record(value);
    if (isDate(value) || value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value;
    if (isSet(value)) return new Set(this.#list(value, value.size, paths));
    return isMap(value) ? this.#map(value, paths) : this.#instance(value, paths);
  }

  #list(items: Iterable<unknown>, size: number, paths: readonly Path[]): unknown[] {
    const copy: unknown[] = [];
    for (const item of items) {
      if (this.#budget <= 0) return [...copy, this.#cut(cutMarker(size - copy.length, "items"))];
      copy.push(paths.length === 0 ? this.#value(item, paths) : this.#member(String(copy.length), item, paths));
    }
    return copy;
  }

  #map(map: Map<unknown, unknown>, paths: readonly Path[]): Map<unknown, unknown> {
    const copy = new Map<unknown, unknown>();
    for (const [key, value] of map) {
      if (this.#budget <= 0) return copy.set(this.#cut(cutMarker(map.size - copy.size, "items")), null);
      copy.set(this.#value(key, []), this.#member(typeof key === "object" ? "" : String(key), value, paths));
    }
    return copy;
  }

  #members(object: object, keys: string[], paths: readonly Path[]): Members {
    const copy: Members = {};
    for (const [index, key] of keys.entries()) {
      if (this.#budget <= 0) return { ...copy, [this.#cut(cutMarker(keys.length - index, "items"))]: null };
      const value = this.#member(key, read(object, key), paths);
      if (key === "__proto__") define(copy, key, value, true);
      else copy[this.#text(key)] = value;
    }
    return copy;
  }

  /** The object itself if it is clean; otherwise a stand-in of its class. */
  #instance(object: object, paths: readonly Path[]): object {
    const [removed, reach] = [this.#removed, this.#reach];
    this.#reach = Number.POSITIVE_INFINITY;
    let copy: object;
    if (isError(object)) copy = this.#error(object, paths);
    else copy = isPhrase(object) ? this.#phrase(object) : this.#copy(object, paths, removed);
    const clean = this.#removed === removed && this.#reach >= this.#open.length - 1;
    this.#reach = clean ? reach : Math.min(this.#reach, reach);
    return clean ? object : copy;
  }

  #error(error: Error, paths: readonly Path[]): Error {
    const copy = standInFor(error, this.#members(error, extraKeys(error), paths));
    const hide = (key: string, value: unknown): void => define(copy, key, this.#member(key, value, paths), false);
    const [message, stack] = [read(error, "message"), read(error, "stack")];
    define(copy, "name", this.#value(read(error, "name"), []), false);
    hide("message", message);
    // The stack repeats the message, which a key or a path may have removed.
    const repeats = typeof stack === "string" && typeof message === "string" && message !== "";
    hide("stack", repeats ? stack.replace(message, () => copy.message) : stack);
    for (const key of ["errors", "cause"]) if (key in error) hide(key, read(error, key));
    return copy;
  }

  /** The copy has the redacted parts. Of its own members that are objects, it has only what those parts show. */
  #phrase(phrase: Phrase): object {
    const keys = Object.keys(phrase).filter((key) => typeof read(phrase, key) !== "object");
    const copy = standInFor(phrase, this.#members(phrase, keys, []));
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
      define(copy, key, this.#rules.isSecret(key) ? this.#rules.censor : value, true);
    }
    define(copy, "parts", () => parts, false);
    return copy;
  }

  /** Renderers also ask an object for its own forms, which may show private state. The copy gives them redacted. */
  #copy(object: object, paths: readonly Path[], removedBefore: number): object {
    const members = this.#members(object, Object.keys(object), paths);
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

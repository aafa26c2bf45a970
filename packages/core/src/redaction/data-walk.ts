import { read, threw } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { isDate, isMap, isSet } from "../values/kinds.ts";
import { CIRCULAR, cutMarker, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { holdsText } from "./ambiguous.ts";
import { hasArrived, NO_PATHS, type Path, pathsBelow } from "./paths.ts";
import type { RedactionRules } from "./rules.ts";
import { type Members, membersOf, setMember } from "./stand-in.ts";

/**
 * Redacts strings, plain objects and collections. An object or array is copied only if something in it must change. What
 * cannot be inspected, being too large, too deep or unreadable, is replaced by a marker.
 */
export abstract class DataWalk {
  protected readonly rules: RedactionRules;
  /** Whether plain objects and arrays are copied even if nothing in them changes. */
  readonly #copies: boolean;
  /** The objects being inspected, outermost first. */
  protected readonly open: object[] = [];
  protected budget: number = MAX_VALUES;
  /** Secrets removed so far. */
  protected removed = 0;
  /** The outermost open object that a cycle has led back to; -1 once something has been cut. */
  protected reach: number = Number.POSITIVE_INFINITY;

  constructor(rules: RedactionRules, copies: boolean) {
    this.rules = rules;
    this.#copies = copies;
  }

  abstract record(record: LogRecord): LogRecord;

  /** Redacts an error, or an object of any other class. */
  protected abstract instance(object: object, paths: readonly Path[]): object;

  protected text(text: string): string {
    const masked = this.rules.mask(text);
    if (masked !== text) this.removed++;
    return masked;
  }

  protected cut(marker: string): string {
    this.reach = -1;
    return marker;
  }

  protected censor(value: unknown): unknown {
    if (value === undefined) return value;
    if (value !== this.rules.censor) this.removed++;
    return this.rules.censor;
  }

  protected member(key: string, value: unknown, paths: readonly Path[]): unknown {
    const { secret, ambiguous, folded } = this.rules.key(key);
    return secret || (ambiguous && holdsText(value)) ? this.censor(value) : this.below(folded, value, paths);
  }

  protected below(foldedKey: string, value: unknown, paths: readonly Path[]): unknown {
    if (paths.length === 0) return this.value(value, paths);
    const onward = pathsBelow(paths, foldedKey);
    return hasArrived(onward) ? this.censor(value) : this.value(value, onward);
  }

  protected value(value: unknown, paths: readonly Path[]): unknown {
    this.budget--;
    if (typeof value === "string") return this.text(value);
    if (typeof value === "symbol" || (this.rules.search && (typeof value === "number" || typeof value === "bigint"))) {
      const text = String(value);
      const masked = this.text(text);
      return masked === text ? value : masked;
    }
    if (typeof value !== "object" || value === null) return value;
    const open = this.open;
    if (open.includes(value)) {
      this.reach = Math.min(this.reach, open.indexOf(value));
      return CIRCULAR;
    }
    if (open.length > MAX_DEPTH) return this.cut(TOO_DEEP);
    open.push(value);
    try {
      return this.#object(value, paths);
    } catch (error) {
      return this.cut(this.text(threw(error)));
    } finally {
      open.pop();
    }
  }

  #object(value: object, paths: readonly Path[]): unknown {
    const { toJSON, toString: toText } = value as Members;
    if (Array.isArray(value)) return this.#list(value, paths, this.#copies || toJSON !== undefined);
    const summary = summarizeNetworkObject(value);
    if (summary !== undefined) {
      this.removed++;
      return this.members(summary, paths, false);
    }
    if (
      toJSON === undefined &&
      toText === Object.prototype.toString &&
      Object.getPrototypeOf(value) === Object.prototype
    ) {
      return this.members(value, paths, this.#copies);
    }
    if (isRecord(value)) return this.record(value);
    if (isDate(value) || value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value;
    if (isSet(value)) return new Set(this.#list([...value], paths, false));
    return isMap(value) ? this.#map(value, paths) : this.instance(value, paths);
  }

  #list(items: readonly unknown[], paths: readonly Path[], copies: boolean): readonly unknown[] {
    let copy: unknown[] | undefined = copies ? [] : undefined;
    let previous: unknown;
    for (let index = 0; index < items.length; index++) {
      if (this.budget <= 0) {
        return [...(copy ?? items.slice(0, index)), this.cut(cutMarker(items.length - index, "items"))];
      }
      const item = items[index];
      const redacted = this.rules.isSecretItem(previous, index, items.length)
        ? this.censor(item)
        : this.below(paths.length === 0 ? "" : String(index), item, paths);
      if (copy === undefined && !Object.is(redacted, item)) copy = Array.from({ length: index }, (_, at) => items[at]);
      copy?.push(redacted);
      previous = item;
    }
    return copy ?? items;
  }

  #map(map: Map<unknown, unknown>, paths: readonly Path[]): Map<unknown, unknown> {
    const copy = new Map<unknown, unknown>();
    for (const [key, value] of map) {
      if (this.budget <= 0) return copy.set(this.cut(cutMarker(map.size - copy.size, "items")), null);
      copy.set(this.value(key, NO_PATHS), this.member(typeof key === "object" ? "" : String(key), value, paths));
    }
    return copy;
  }

  /** The object's own enumerable members, or those named. */
  protected members(
    object: object,
    paths: readonly Path[],
    copies: boolean,
    keys: string[] = Object.keys(object),
  ): Members {
    let copy: Members | undefined = copies ? {} : undefined;
    for (let index = 0; index < keys.length; index++) {
      if (this.budget <= 0) {
        const marker = this.cut(cutMarker(keys.length - index, "items"));
        return { ...(copy ?? membersOf(object, keys, index)), [marker]: null };
      }
      const key = keys[index] as string;
      const value = read(object, key);
      const { secret, ambiguous, shown, folded, paired } = this.rules.key(key);
      const named = paired && this.rules.isNamedSecret(key, (name) => read(object, name));
      const isSecret = secret || named || (ambiguous && holdsText(value));
      const redacted = isSecret ? this.censor(value) : this.below(folded, value, paths);
      if (shown !== key) this.removed++;
      else if (copy === undefined && Object.is(redacted, value)) continue;
      copy ??= membersOf(object, keys, index);
      setMember(copy, shown, redacted);
    }
    return copy ?? (object as Members);
  }
}

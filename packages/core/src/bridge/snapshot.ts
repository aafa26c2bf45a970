import { isError } from "../record/errors.ts";
import { type Fields, mergeFields, read, threw } from "../record/fields.ts";
import { CIRCULAR, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { rebuildError } from "./rebuilt-error.ts";

const FRAME = "    at ";

/** How a library prints values. */
export interface Sight {
  /** What the object has chosen to be printed as, by `toJSON` or the like; otherwise the object. */
  formOf(value: object): unknown;
  /**
   * The application's own code has looked through the enumerable properties for secrets. What it had no way to see
   * is left out: the contents of maps and sets, and of a hidden cause all but its name, message, stack and code.
   */
  readonly screened: boolean;
  /** Whether an error's message is known to be safe. If not, the error keeps its name and frames. By default all are. */
  vouches?(message: string): boolean;
}

/**
 * A deep copy of what a library would print of a value: classes hide their secrets from one way of printing, and
 * a renderer may use another. Errors, dates and bytes stay what they are. `hidden` says that the value was not among
 * the enumerable properties. Never throws.
 */
export function snapshot(value: unknown, sight: Sight, hidden = false): unknown {
  return typeof value !== "object" || value === null ? value : new Copier(sight).copy(value, hidden);
}

class Copier {
  readonly #sight: Sight;
  readonly #open: object[] = [];
  #budget = MAX_VALUES;

  constructor(sight: Sight) {
    this.#sight = sight;
  }

  copy(value: unknown, hidden = false): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (this.#open.includes(value)) return CIRCULAR;
    if (this.#open.length >= MAX_DEPTH || this.#budget-- <= 0) return TOO_DEEP;
    this.#open.push(value);
    try {
      return this.#object(value, hidden && this.#sight.screened);
    } catch (error) {
      return threw(error);
    } finally {
      this.#open.pop();
    }
  }

  #object(value: object, unseen: boolean): unknown {
    if (isError(value)) return this.#error(value, unseen);
    if (unseen) return Array.isArray(value) ? value.map((item) => this.copy(item, true)) : undefined;
    if (value instanceof Date || value instanceof RegExp || ArrayBuffer.isView(value)) return value;
    const form = this.#sight.formOf(value);
    if (typeof form !== "object" || form === null) return form;
    if (Array.isArray(form)) return form.map((item) => this.copy(item));
    if (this.#sight.screened) return this.#members(form);
    if (form instanceof Set) return new Set(Array.from(form, (item) => this.copy(item)));
    if (form instanceof Map) return new Map(Array.from(form, ([key, item]) => [this.copy(key), this.copy(item)]));
    return this.#members(form);
  }

  #members(value: object): Fields {
    const members: Record<PropertyKey, unknown> = mergeFields(undefined, value as Fields);
    for (const key in members) if (typeof members[key] === "object") members[key] = this.copy(members[key]);
    for (const symbol of Object.getOwnPropertySymbols(members)) delete members[symbol];
    return members;
  }

  #error(error: Error, unseen: boolean): Error {
    const [name, text, code, errors] = ["name", "message", "code", "errors"].map((key) => read(error, key));
    const form = this.#sight.formOf(error);
    const told = typeof form === "string" && !form.includes(String(text)) ? form : text;
    const safe = this.#sight.vouches?.(String(told)) ?? true;
    const message = safe ? told : "";
    const own = typeof form === "object" && form !== null ? form : undefined;
    return rebuildError({
      name,
      message,
      stack: (safe ? stackFor : bareStack)(name, message as string, read(error, "stack")),
      // An error with a form of its own has said all that it wants to.
      cause: own === error ? this.copy(read(error, "cause"), true) : undefined,
      errors: own === error && Array.isArray(errors) ? this.copy(errors, true) : undefined,
      ...(unseen ? { code: typeof code === "object" ? undefined : code } : own && this.#members(own)),
    });
  }
}

/** A stack starts with the message as it was at first. If the message has been masked since, so must the stack be. */
export function stackFor(name: unknown, message: unknown, stack: unknown): unknown {
  if (typeof stack !== "string" || typeof message !== "string") return stack;
  const heading = stack.split(`\n${FRAME}`, 1)[0] as string;
  const colon = heading.indexOf(": ");
  return (colon < 0 ? "" : heading.slice(colon + 2)) === message ? stack : bareStack(name, message, stack);
}

/** The stack's frames under a new heading. Frames hold no values, so this is as safe to show as the message is. */
export function bareStack(name: unknown, message: string, stack: unknown): string | undefined {
  if (typeof stack !== "string") return undefined;
  const frames = stack.split("\n").filter((line) => line.startsWith(FRAME));
  return [message === "" ? String(name) : `${String(name)}: ${message}`, ...frames].join("\n");
}

import type { Fields } from "@logweave/core";
import { isError, reasonOf, rebuildError } from "@logweave/core/bridge";

/** Objects copied for one value, and how deep. A marker stands for those beyond. */
const MAX_OBJECTS = 10_000;
const MAX_DEPTH = 64;

/**
 * A copy of the value as JSON would see it: own enumerable properties, and `toJSON` obeyed, since that is how classes
 * hide their secrets. Unlike JSON it keeps errors, dates, maps, sets and bytes. `unseen` is for a value that formats
 * of the application's have had no chance to redact: such errors keep no property of their own but `code`.
 */
export function snapshot(value: unknown, trusted: boolean, unseen = false): unknown {
  return typeof value !== "object" || value === null ? value : new Copier(trusted).copy(value, unseen);
}

class Copier {
  readonly #trusted: boolean;
  readonly #open: object[] = [];
  #budget = MAX_OBJECTS;

  constructor(trusted: boolean) {
    this.#trusted = trusted;
  }

  copy(value: unknown, unseen: boolean): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (this.#open.includes(value)) return "[Circular]";
    if (this.#budget-- <= 0 || this.#open.length >= MAX_DEPTH) return "[too large]";
    this.#open.push(value);
    try {
      return this.#object(value, unseen && !this.#trusted);
    } catch (error) {
      return `[threw: ${reasonOf(error)}]`;
    } finally {
      this.#open.pop();
    }
  }

  #object(value: object, unseen: boolean): unknown {
    if (isError(value)) return this.#error(value, unseen);
    if (Array.isArray(value)) return value.map((item) => this.copy(item, unseen));
    if (unseen) return undefined;
    if (value instanceof Date || value instanceof RegExp || ArrayBuffer.isView(value)) return value;
    const form = jsonForm(value);
    if (form !== value) return this.copy(form, false);
    // JSON shows these as {}, so a redacting format has no reason to look inside.
    if (this.#trusted && value instanceof Set) return new Set(this.copy([...value], false) as unknown[]);
    if (this.#trusted && value instanceof Map) return new Map(this.copy([...value], false) as [unknown, unknown][]);
    return this.#members(value);
  }

  #members(value: object): Fields {
    const members: Record<string, unknown> = { ...value };
    for (const key in members) {
      if (typeof members[key] === "object") members[key] = this.copy(members[key], false);
    }
    for (const symbol of Object.getOwnPropertySymbols(members)) delete members[symbol as never];
    return members;
  }

  #error(error: Error, unseen: boolean): Error {
    const { name, message, stack, cause, errors, code } = error as Error & Fields;
    const form = unseen ? { code: typeof code === "object" ? undefined : code } : jsonForm(error);
    return rebuildError({
      name,
      message,
      stack: stackFor(name, message, stack),
      cause: this.copy(cause, true),
      errors: Array.isArray(errors) ? this.copy(errors, true) : undefined,
      ...(typeof form === "object" && form !== null ? this.#members(form) : undefined),
    });
  }
}

export function jsonForm(value: object): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

/** A stack starts with the message as it was at first. If the message has been masked since, so must the stack be. */
export function stackFor(name: unknown, message: unknown, stack: unknown): unknown {
  if (typeof stack !== "string" || typeof message !== "string") return stack;
  const frames = stack.indexOf("\n    at ");
  const heading = frames < 0 ? stack : stack.slice(0, frames);
  if (message === "" || heading.endsWith(`: ${message}`)) return stack;
  return `${name}: ${message}${frames < 0 ? "" : stack.slice(frames)}`;
}

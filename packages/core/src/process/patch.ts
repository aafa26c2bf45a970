import { shared } from "./shared.ts";

// biome-ignore lint/suspicious/noExplicitAny: a method of any signature
type Method = (this: any, ...args: any[]) => any;

/** Leads from a replacement to the function that it replaced. */
const LINK = Symbol.for("logweave.patch");
type Link = { readonly replacement: unknown; readonly original: unknown };

/** The function under those patches that lie on top of it. */
export function unpatched(method: unknown): unknown {
  const link = (method as { [LINK]?: Link } | undefined)?.[LINK];
  // Someone else's wrapper may have copied the property.
  return link !== undefined && link.replacement === method ? unpatched(link.original) : method;
}

/** Replacements that were undone while another lay on top of them, each with the way to take it off. */
let covered: WeakMap<object, () => void> | undefined;

/**
 * Replaces a method, and returns the undo. Undoing works in any order: if someone has wrapped the method since,
 * ours stays in the chain, so a replacement must itself pass calls through once its bridge is unbound. It leaves
 * the chain when the patches on top of it are undone.
 */
export function patch<T extends object, K extends keyof T>(
  owner: T,
  key: K,
  replace: (original: NonNullable<T[K]> & Method) => Method,
): () => void {
  const own = Object.hasOwn(owner, key);
  const original = owner[key] as NonNullable<T[K]> & Method;
  const replacement = replace(original);
  if (replacement !== original) Reflect.set(replacement, LINK, { replacement, original } satisfies Link);
  owner[key] = replacement as T[K];
  const undo = (): void => {
    covered ??= shared("patches", () => new WeakMap());
    if (owner[key] !== replacement) {
      covered.set(replacement, undo);
      return;
    }
    covered.delete(replacement);
    if (own) owner[key] = original;
    else delete owner[key];
    if (own) covered.get(original)?.();
  };
  return undo;
}

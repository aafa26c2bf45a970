import { shared } from "../process/shared.ts";

// biome-ignore lint/suspicious/noExplicitAny: a method of any signature
type Method = (this: any, ...args: any[]) => any;

/** Replacements that were undone while another lay on top of them, each with the way to take it off. */
let buried: WeakMap<object, () => void> | undefined;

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
  owner[key] = replacement as T[K];
  const undo = (): void => {
    buried ??= shared("patches", () => new WeakMap());
    if (owner[key] !== replacement) {
      buried.set(replacement, undo);
      return;
    }
    buried.delete(replacement);
    if (own) owner[key] = original;
    else delete owner[key];
    if (own) buried.get(original)?.();
  };
  return undo;
}

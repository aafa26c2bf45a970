// biome-ignore lint/suspicious/noExplicitAny: a method of any signature
type Method = (this: any, ...args: any[]) => any;

/**
 * Replaces a method, and returns the undo. Undoing works in any order: if someone has wrapped the method since,
 * ours stays in the chain, so a replacement must itself pass calls through once its bridge is unbound.
 */
export function patch<T extends object, K extends keyof T>(
  owner: T,
  key: K,
  replace: (original: NonNullable<T[K]> & Method) => Method,
): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, key);
  const original = owner[key] as NonNullable<T[K]> & Method;
  const replacement = replace(original);
  owner[key] = replacement as T[K];
  return () => {
    if (owner[key] !== replacement) return;
    if (own === undefined) delete owner[key];
    else owner[key] = original;
  };
}

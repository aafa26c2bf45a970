/**
 * State that every installed copy of logweave sees, made at first use.
 * Copies of different versions meet here, so a key's shape may only grow.
 */
export function shared<T>(key: string, create: () => T): T {
  const realm = globalThis as Record<symbol, T | undefined>;
  const symbol = Symbol.for(`logweave.${key}`);
  if (realm[symbol] === undefined) Object.defineProperty(realm, symbol, { value: create(), configurable: true });
  return realm[symbol] as T;
}

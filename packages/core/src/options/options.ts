/** Checks at set-up that options are an object, with no key but these. */
export function requireOptions<T extends object>(options: T, caller: string, keys: readonly (keyof T & string)[]): T {
  const known = keys.join(", ");
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`${caller} needs an object of options (${known})`);
  }
  const unknown = Object.keys(options).find((key) => !(keys as readonly string[]).includes(key));
  if (unknown !== undefined) throw new TypeError(`${caller} has no option "${unknown}": it takes ${known}`);
  return options;
}

/** Checks at set-up that an option is a whole number from 1 to the most that a timer takes. */
export function requireCount(value: number, name: string): number {
  if (Number.isInteger(value) && value > 0 && value < 2 ** 31) return value;
  throw new RangeError(`${name} must be a whole number from 1 to ${2 ** 31 - 1}, not ${String(value)}`);
}

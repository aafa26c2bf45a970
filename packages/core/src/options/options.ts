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

/** The most that a timer takes, and so the limit of an option in milliseconds. */
export const MAX_TIMER_MILLIS: number = 2 ** 31 - 1;

export function isIntegerIn(value: unknown, min: number, max: number = Number.POSITIVE_INFINITY): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
}

/** Checks at set-up that a value is a whole number in a range. `what` begins the error's message. */
export function requireInteger(value: unknown, what: string, min: number, max?: number): number {
  if (isIntegerIn(value, min, max)) return value;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new RangeError(`${what} must be an integer ${range}, not ${quoted(value)}`);
}

/** Checks at set-up that a value is true or false. */
export function requireBoolean(value: unknown, what: string): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`${what} must be true or false`);
}

/** Checks at set-up that a value is one of a few words. */
export function requireChoice<T extends string>(value: unknown, what: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new RangeError(`${what} must be one of ${choices.join(", ")}, not ${quoted(value)}`);
}

/** A wrong value as an error's message shows it. */
export function quoted(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

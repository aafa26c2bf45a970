/** Checks at set-up that options are an object, with no key but these. Pipes do not depend on core, which has its own. */
export function checkOptions<T extends object>(options: T, keys: readonly (keyof T & string)[]): T {
  const known = keys.join(", ");
  if (typeof options !== "object" || options === null) throw new TypeError(`The options must be an object (${known})`);
  const unknown = Object.keys(options).find((key) => !(keys as readonly string[]).includes(key));
  if (unknown !== undefined) throw new TypeError(`There is no option "${unknown}", only ${known}`);
  return options;
}

/** Checks at set-up that an object has these methods. */
export function checkMethods<T>(caller: string, object: T, names: readonly (keyof T & string)[]): void {
  const missing = names.find((name) => typeof object?.[name] !== "function");
  if (missing !== undefined) throw new TypeError(`${caller} needs an object with the method ${missing}()`);
}

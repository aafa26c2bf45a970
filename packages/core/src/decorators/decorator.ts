/** Adds logging to an object. What it returns stands for the object, and has its type. */
export interface Decorator {
  /** Returns what to use in the target's place. */
  decorate<T extends object>(target: T): T;
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export function isDecorator(value: unknown): value is Decorator {
  return typeof (value as Decorator | undefined)?.decorate === "function";
}

/** Checks an argument at set-up. */
export function requireDecorator(decorator: Decorator, caller: string): Decorator {
  if (isDecorator(decorator)) return decorator;
  throw new TypeError(`${caller} needs a decorator, such as invocationDecorator(sink)`);
}

/** A decorator that checks its argument, and leaves the rest to `decorate`. */
export function decorator(decorate: (target: object) => object): Decorator {
  return {
    decorate<T extends object>(target: T): T {
      if (isObject(target)) return decorate(target) as T;
      throw new TypeError(
        `Only an object or a function can be decorated, not ${target === null ? null : typeof target}`,
      );
    },
  };
}

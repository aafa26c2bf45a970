import { type Decorator, decorator, requireDecorator } from "./decorator.ts";

/** Decorates each object once: the object, or its result, gives the same result again. Keeps no object alive. */
export function caching(inner: Decorator): Decorator {
  requireDecorator(inner, "caching");
  const results = new WeakMap<object, object>();
  return decorator((target) => {
    let result = results.get(target);
    if (result === undefined) {
      result = inner.decorate(target);
      results.set(target, result).set(result, result);
    }
    return result;
  });
}

import { shared } from "../process/shared.ts";
import { isObject } from "./decorator.ts";

let cached: WeakMap<object, object> | undefined;

function originals(): WeakMap<object, object> {
  cached ??= shared("originals", () => new WeakMap<object, object>());
  return cached;
}

/** Notes that the proxy stands for the target. */
export function rememberOriginal<T extends object>(proxy: T, target: T): T {
  originals().set(proxy, originalOf(target));
  return proxy;
}

/** The object behind any number of decorations; any other value as it is. */
export function originalOf<T>(value: T): T {
  return isObject(value) ? ((originals().get(value) as T | undefined) ?? value) : value;
}

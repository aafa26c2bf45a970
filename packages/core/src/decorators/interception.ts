import { ownValue } from "../values/value-helpers.ts";
import { isObject } from "./decorator.ts";
import { originalOf, rememberOriginal } from "./originals.ts";
import { privateReaders } from "./private-access.ts";

type Method = (...args: unknown[]) => unknown;

/** A call that is about to be made on a decorated object. */
export interface Intercepted {
  readonly target: object;
  readonly proxy: object;
  /** The method's name; undefined when the target itself is called or constructed. */
  readonly key: string | symbol | undefined;
  readonly constructs: boolean;
  /** Whether the function is declared `async`. */
  readonly isAsync: boolean;
  readonly args: readonly unknown[];
  proceed(): unknown;
}

/** With these, `this` is the function to call, which must stay the proxy for the call to be seen. */
const CALLERS: readonly unknown[] = [Function.prototype.call, Function.prototype.apply, Function.prototype.bind];

/**
 * A proxy that hands each call of a method to `around`. Methods and accessors run on the target itself, never on the
 * proxy: private fields and the internal slots of a Map or a Date can be reached in no other way.
 */
export function intercept(target: object, around: (call: Intercepted) => unknown): object {
  const wrappers = new WeakMap<Method, Map<string | symbol, Method>>();
  const wrapped = new WeakMap<Method, Method>();
  const own = (value: unknown): unknown => (value === proxy ? target : value);
  const readers = privateReaders(originalOf(target));

  /** Decorated arguments stay so, and their calls are logged, unless the target would read their private members. */
  const usable = (args: unknown[]): unknown[] =>
    readers.length === 0
      ? args
      : args.map((arg) => {
          const original = originalOf(arg);
          return original !== arg && privateReaders(original as object).some((type) => readers.includes(type))
            ? original
            : arg;
        });

  const call = (key: Intercepted["key"], method: Method, self: unknown, args: unknown[]): unknown => {
    const isAsync = ownValue(Object.getPrototypeOf(method), Symbol.toStringTag) === "AsyncFunction";
    const proceed = (): unknown => Reflect.apply(method, self, usable(args));
    return around({ target, proxy, key, constructs: false, isAsync, args, proceed });
  };

  /** A proxy too, so that the method keeps its name, length and properties. The same one each time. */
  const wrapperOf = (key: string | symbol, method: Method): Method => {
    const byKey = wrappers.get(method) ?? new Map<string | symbol, Method>();
    const known = byKey.get(key);
    if (known !== undefined) return known;
    const wrapper: Method = new Proxy(method, {
      apply: (_, self, args) => call(key, method, own(self), args),
      construct: (_, args, newTarget) => Reflect.construct(method, args, newTarget === wrapper ? method : newTarget),
    });
    wrappers.set(method, byKey.set(key, wrapper));
    wrapped.set(wrapper, method);
    return wrapper;
  };

  const shown = (key: string | symbol, value: unknown): unknown =>
    typeof value === "function" && isMethod(target, key, value as Method) ? wrapperOf(key, value as Method) : value;

  const base = baseOf(target, shown);
  const proxy: object = new Proxy(base, {
    get(_, key, receiver) {
      const value: unknown = Reflect.get(target, key, own(receiver));
      if (typeof value !== "function" && value !== target) return value;
      // The language lets a proxy give nothing else for a property that can never change.
      const property = Object.getOwnPropertyDescriptor(base, key);
      if (property?.configurable === false && property.writable === false) return property.value;
      return value === target ? proxy : shown(key, value);
    },
    set: (_, key, value, receiver) => Reflect.set(target, key, wrapped.get(value) ?? value, own(receiver)),
    apply: (_, self, args) => call(undefined, target as Method, self, args),
    construct(_, args, newTarget) {
      const proceed = (): object => Reflect.construct(target as Method, usable(args), own(newTarget) as Method);
      return around({ target, proxy, key: undefined, constructs: true, isAsync: false, args, proceed }) as object;
    },
  });
  return rememberOriginal(proxy, target);
}

/** Constructors, and the functions that an array holds, are data rather than methods. */
function isMethod(target: object, key: string | symbol, value: Method): boolean {
  if (key === "constructor" || key === "__proto__" || key === "prototype" || key === Symbol.hasInstance) return false;
  if (typeof key === "string" && Array.isArray(target) && /^\d+$/.test(key)) return false;
  // Only a class, or a constructor of the platform's, has a read-only prototype.
  return !CALLERS.includes(value) && Object.getOwnPropertyDescriptor(value, "prototype")?.writable !== false;
}

/**
 * What the proxy is made over: the target, unless that is frozen with methods of its own. A proxy over such an object
 * may not replace them, so it is made over a frozen copy that has the replacements.
 */
function baseOf(target: object, shown: (key: string | symbol, value: unknown) => unknown): object {
  if (typeof target === "function" || Array.isArray(target) || !Object.isFrozen(target)) return target;
  const copy: object = Object.create(Object.getPrototypeOf(target));
  let differs = false;
  for (const key of Reflect.ownKeys(target)) {
    const property = Object.getOwnPropertyDescriptor(target, key) as PropertyDescriptor;
    const value = isObject(property.value) ? shown(key, property.value) : property.value;
    differs ||= !Object.is(value, property.value);
    Object.defineProperty(copy, key, "value" in property ? { ...property, value } : property);
  }
  return differs ? Object.freeze(copy) : target;
}

/** A function that takes a line's arguments, with the instance as `this`. */
export type Log = (this: Instance, ...args: unknown[]) => unknown;

/** Adds the date, the namespace and colours to a line's arguments, in place. */
export type FormatArgs = (this: Instance, args: unknown[]) => void;

/** What `debug("name")` returns. */
export interface Instance {
  (...args: unknown[]): void;
  readonly namespace: string;
  enabled: unknown;
  useColors: boolean;
  log?: Log;
  /** Set on a debugSink's own instances. */
  [OUTWARD]?: true;
}

/** One copy of debug. */
export interface Factory {
  (namespace: string): Instance;
  log: Log;
  formatArgs: FormatArgs;
  coerce(value: unknown): unknown;
  enabled(namespace: string): boolean;
  enable(namespaces: unknown): void;
  init?(instance: Instance): void;
  readonly inspectOpts?: object;
  /** From 4.3 on: instances work out `enabled` again when this changes. */
  namespaces?: string;
  /** From 3.0 to 4.1. */
  readonly instances?: readonly Instance[];
}

export const OUTWARD: unique symbol = Symbol.for("logweave.debug.outward");

/** Whether this is debug at all, of a version known or not. */
export function looksLikeDebug(value: unknown): boolean {
  return typeof value === "function" && "enable" in value && "names" in value && "skips" in value;
}

/** Whether this is a copy of debug with all that the bridge relies on. */
export function isFactory(value: unknown): value is Factory {
  const needed = ["log", "formatArgs", "coerce", "enabled", "enable"] as const;
  return looksLikeDebug(value) && needed.every((name) => typeof (value as Factory)[name] === "function");
}

export function isInstance(value: unknown): value is Instance {
  return typeof value === "function" && "namespace" in value && "enabled" in value && "useColors" in value;
}

/** debug itself, from it or from its module. */
export function unwrapped(value: unknown): unknown {
  return typeof value === "object" ? (value as { default?: unknown } | null)?.default : value;
}

// debug keeps no second reference to its own functions, so once the application may have replaced them they can only
// be told by their text. One that is not recognised, as in a minified bundle, takes the slower way of a custom one.

/** Whether this is debug's own `log`, writing to stdout or stderr. */
export function isStockLog(log: Log): boolean {
  const target = /^function log\((?:\.\.\.args)?\) \{\s*return (process\.stderr|stream)\.write\(util\.format/.exec(
    String(log),
  )?.[1];
  // Version 2 can be sent to another descriptor.
  return target === "stream" ? (Number.parseInt(process.env.DEBUG_FD ?? "", 10) || 2) <= 2 : target !== undefined;
}

/** Whether this is debug's own `formatArgs`. */
export function isStockFormat(format: FormatArgs): boolean {
  return /^function formatArgs\(args\) \{.*useColors.*exports\.humanize\(this\.diff\)/s.test(String(format));
}

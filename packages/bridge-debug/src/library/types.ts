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
  [OF_SINK]?: true;
}

/** One copy of debug. */
export interface Factory {
  (namespace: string): Instance;
  log: Log;
  formatArgs: FormatArgs;
  readonly formatters: Record<string, (this: Instance, value: unknown) => string>;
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

export const OF_SINK: unique symbol = Symbol.for("logweave.debug.outward");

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

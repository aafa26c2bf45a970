import { requireOptions } from "../options/options.ts";
import type { LevelNames } from "./level-map.ts";

/** The options that binders of logging libraries have in common. */
export interface BinderOptions {
  /** Stop the library's files and other destinations too, and not only what it prints. */
  readonly exclusive?: boolean;
  /** The library's level names, each with the level that it stands for, such as `{ audit: "WARNING" }`. */
  readonly levels?: LevelNames;
  /** Copies of the library, or its loggers, that cannot be found by their path, as in a bundle. */
  readonly include?: readonly unknown[];
  /** Take whole values and errors from each call, also what the library would not have printed. */
  readonly whole?: boolean;
  /** The field whose value names the logger, such as "context". */
  readonly loggerField?: string;
}

/** What a binder's `include` may hold. */
export interface Includable {
  /** Whether an item of `include` is something that the bridge can hook. */
  accepts(item: unknown): boolean;
  /** Completes "include[0] must be ...". */
  readonly description: string;
}

export const BINDER_OPTIONS: readonly (keyof BinderOptions)[] = [
  "exclusive",
  "levels",
  "include",
  "whole",
  "loggerField",
];

/**
 * Checks at set-up that the options have only these keys, and that those of {@link BinderOptions} have the right type.
 * `levelMap` checks `levels`. Returns a copy, or throws a TypeError that names `caller`.
 */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options,
  keys: readonly (keyof Options & string)[],
  includable?: Includable,
): Options {
  const given = requireOptions(options, caller, keys) as Record<string, unknown>;
  const fail = (key: string, wanted: string): never => {
    throw new TypeError(`${caller}: ${key} must be ${wanted}`);
  };
  for (const key of ["whole", "fields"]) {
    if (typeof (given[key] ?? false) !== "boolean") fail(key, "true or false");
  }
  const { loggerField, include } = given;
  if (loggerField !== undefined && (typeof loggerField !== "string" || loggerField === "")) {
    fail("loggerField", 'the name of a field, such as "context"');
  }
  // `exclusive` takes any value, as callers of the first release expect, and only `true` turns it on.
  const checked = "exclusive" in given ? { ...options, exclusive: given.exclusive === true } : { ...options };
  if (include === undefined) return checked;
  if (!Array.isArray(include)) return fail("include", "an array");
  const wrong = include.findIndex((item) => includable?.accepts(item) === false);
  if (wrong >= 0) fail(`include[${wrong}]`, includable?.description ?? "");
  return { ...checked, include: [...include] };
}

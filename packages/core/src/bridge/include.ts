import { requireOptions } from "../options/options.ts";

/** Checks a binder's options at set-up, and returns a copy of `include`. `wanted` words what `accepts` takes. */
export function requireInclude(
  caller: string,
  options: { readonly exclusive?: unknown; readonly levels?: unknown; readonly include?: readonly unknown[] },
  accepts: (item: unknown) => boolean,
  wanted: string,
): readonly unknown[] {
  requireOptions(options, caller, ["exclusive", "levels", "include"]);
  const { include = [] } = options;
  if (!Array.isArray(include)) throw new TypeError(`${caller}: include must be an array`);
  const wrong = include.findIndex((item) => !accepts(item));
  if (wrong >= 0) throw new TypeError(`${caller}: include[${wrong}] must be ${wanted}`);
  return [...include];
}

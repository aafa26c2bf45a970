import { requireOptions } from "../options/options.ts";
import type { Level } from "../record/level.ts";
import type { Renderer } from "../render/renderer.ts";
import { showValue } from "../render/text-renderer.ts";
import { configured } from "./configured.ts";
import type { HandlerOptions } from "./handler.ts";

/** The options that every handler has: those given, else those configured for its class, else its defaults. */
export function withDefaults(
  className: string,
  given: HandlerOptions,
  level: Level,
  Formatter: new () => Renderer<string>,
): Required<HandlerOptions> {
  if (typeof given !== "object" || given === null || "render" in given) {
    throw new TypeError(`${className} needs an object of options, such as { level, formatter }`);
  }
  return {
    level: given.level ?? configured(className, "level") ?? level,
    filter: given.filter === undefined ? (configured(className, "filter") ?? null) : given.filter,
    formatter: given.formatter ?? configured(className, "formatter") ?? new Formatter(),
    encoding: given.encoding === undefined ? (configured(className, "encoding") ?? null) : given.encoding,
  };
}

/** Refuses a misspelt option. Not for a subclass, which may pass on options of its own. */
export function refuseUnknown(className: string, given: HandlerOptions, ...more: string[]): void {
  requireOptions(given, className, ["level", "filter", "formatter", "encoding", ...more] as never[]);
}

/** Checks an argument at set-up. */
export function requireInteger(value: unknown, what: string, min: number, max?: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= (max ?? value)) return value;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  const given = typeof value === "string" ? `"${value}"` : showValue(value);
  throw new RangeError(`${what} must be an integer ${range}, not ${given}`);
}

/** Checks an argument at set-up. */
export function requireBoolean(value: unknown, what: string): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`${what} must be true or false`);
}

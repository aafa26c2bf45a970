import { requireOptions } from "../options/options.ts";
import type { Level } from "../record/level.ts";
import type { Renderer } from "../render/renderer.ts";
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

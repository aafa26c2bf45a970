import { reasonOf, requireOptions } from "@logweave/core/internal";
import { rewrite } from "../rewrite/rewrite.ts";
import { type LoggifyOptions, policyOf } from "../rules/settings.ts";
import { linkOf } from "./link.ts";

/** The options of `loggify`. */
export interface SourceOptions extends Pick<LoggifyOptions, "rules" | "levelCalculator"> {
  /** Such as "shop/cart.ts". It names the loggers, and its extension tells the language. */
  readonly path: string;
  /** What a source is whose name and syntax do not tell; "commonjs" by default. */
  readonly format?: "module" | "commonjs";
}

/** A source text with its points. */
export interface Loggified {
  readonly code: string;
  /** The source map, as JSON. */
  readonly map: string;
  /** How many points were injected. */
  readonly points: number;
}

/**
 * Loggifies one source text, which then needs `@logweave/core` to run. No configuration file is read.
 * Gives undefined if the text is loggified already or has no points, and throws if it does not parse.
 */
export function loggify(source: string, options: SourceOptions): Loggified | undefined {
  if (typeof source !== "string" || typeof options?.path !== "string") {
    throw new TypeError("loggify needs a source text, and options with its path");
  }
  const { rules, levelCalculator } = requireOptions(options, "loggify", ["path", "format", "rules", "levelCalculator"]);
  const { layers } = policyOf({ rules, levelCalculator, config: false }, "loggify");
  const path = options.path.replaceAll("\\", "/");
  try {
    const result = rewrite({ source, path, layers, link: (file) => linkOf(file, () => options.format === "module") });
    return result && { code: result.code, map: result.map(), points: result.points };
  } catch (cause) {
    throw new (cause instanceof SyntaxError ? SyntaxError : Error)(`${path}: ${reasonOf(cause)}`, { cause });
  }
}

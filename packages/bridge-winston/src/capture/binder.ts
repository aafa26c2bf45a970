import type { Binder, LevelLike, Sink } from "@logweave/core";
import { binder } from "@logweave/core/bridge";
import { requireInclude } from "@logweave/core/internal";
import { isIncludable } from "../library/copies.ts";
import { winstonLevels } from "../library/levels.ts";
import { winstonBridge } from "./hooks.ts";

/** Options of {@link winstonBinder}. */
export interface WinstonOptions {
  /** Stop winston's files and network transports too, and not only its consoles. */
  readonly exclusive?: boolean;
  /** Level names of winston's, each with the level that it stands for, such as `{ audit: "WARNING" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
  /** Copies that cannot be found by their path, as in a bundle: the winston module, a container or a logger. */
  readonly include?: readonly unknown[];
}

/** Captures every winston logger from `level` up, into the sink or else the Logger tree. It does not load winston. */
export function winstonBinder(level?: LevelLike | null, sink?: Sink | null, options: WinstonOptions = {}): Binder {
  const include = requireInclude("winstonBinder", options, isIncludable, "the winston module, a container or a logger");
  const { exclusive, levels } = options;
  const settings = { exclusive: exclusive === true, levels: winstonLevels("winstonBinder", levels), include };
  return binder(winstonBridge, level, sink, settings);
}

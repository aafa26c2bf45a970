import { startedTree } from "../logger/logger.ts";
import { apply } from "./apply.ts";
import type { ConfigurationLayers, ConfigurationSource } from "./configuration.ts";
import { inForce } from "./in-force.ts";
import { fileOf, layersOf, planOf } from "./source.ts";

/**
 * Puts a configuration in force in place of the last one, whole or not at all: a mistake throws a ConfigurationError.
 * Handlers whose description has not changed stay open, and what code has set on other loggers stays.
 */
export function configure(source: ConfigurationSource, layers: ConfigurationLayers = {}): void {
  startFor(source);
  apply(planOf(source), { tolerates: ({ minor }) => minor, layers: layersOf(layers) });
}

/** Starts the tree. If LOGWEAVE_CONFIG names this same source, it is left to the caller, so as to be applied once. */
export function startFor(source: ConfigurationSource): void {
  const state = inForce();
  state.claimed = fileOf(source);
  startedTree();
  state.claimed = undefined;
}

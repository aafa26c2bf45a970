import { startedTree } from "../logger/logger.ts";
import { activeConfiguration } from "./active-configuration.ts";
import { apply } from "./apply.ts";
import type { ConfigurationLayers, ConfigurationSource } from "./configuration.ts";
import { fileOf, layersOf, planOf } from "./source.ts";

/**
 * Puts a configuration in force in place of the last one, whole or not at all: a mistake throws a ConfigurationError.
 * Handlers whose description has not changed stay open, and what code has set on other loggers stays.
 * With undefined for the source, the present configuration is kept, under new layers.
 */
export function configure(source: ConfigurationSource | undefined, layers: ConfigurationLayers = {}): void {
  startFor(source ?? {});
  const kept = source === undefined;
  apply(kept ? activeConfiguration().plan : planOf(source), {
    tolerates: ({ minor }) => minor || kept,
    layers: layersOf(layers),
  });
}

/** Starts the tree. If LOGWEAVE_CONFIG names this same source, it is left to the caller, so as to be applied once. */
export function startFor(source: ConfigurationSource): void {
  const state = activeConfiguration();
  state.claimed = fileOf(source);
  startedTree();
  state.claimed = undefined;
}

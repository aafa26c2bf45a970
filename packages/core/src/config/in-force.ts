import type { Sink } from "../delivery/sink.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import type { Binding } from "../process/binding.ts";
import { shared } from "../process/shared.ts";
import type { Level } from "../record/level.ts";
import { Plan, type Recipe } from "./plan.ts";

/** What a configuration gives one logger. */
export interface LoggerConfig {
  readonly level?: Level;
  readonly useParentHandlers?: boolean;
  handlers: readonly Sink[];
  readonly ancestor?: boolean;
}

/** A handler that a configuration made, and so will close. */
export interface OwnedHandler {
  readonly recipe: Recipe;
  /** Equal for handlers of which either can stand in for the other. */
  readonly signature: string;
  readonly sink: Sink;
}

export type ConfigurationListener = (() => void) | { propertyChange(): void };

/** The configuration in force, for all copies of this package. */
export interface InForce {
  /** Without its layers. */
  plan: Plan;
  grants: ReadonlyMap<string, LoggerConfig>;
  /** The loggers that have been given theirs, so that it can be taken back. */
  readonly granted: Map<LoggerNode, LoggerConfig>;
  made: readonly OwnedHandler[];
  layers: { readonly defaults: Plan; readonly overrides: Plan };
  /** The mistakes that this configuration was accepted with. They do not stand in the way of an edit. */
  tolerated: ReadonlySet<string>;
  readonly listeners: Set<ConfigurationListener>;
  readonly classes: Map<string, unknown>;
  /** By absolute path. */
  readonly watchers: Map<string, Binding>;
  /** The file that the application is about to apply, which the start-up then need not. */
  claimed: string | undefined;
}

export function inForce(): InForce {
  return shared<InForce>("configuration", () => ({
    plan: new Plan(),
    grants: new Map(),
    granted: new Map(),
    made: [],
    layers: { defaults: new Plan(), overrides: new Plan() },
    tolerated: new Set(),
    listeners: new Set(),
    classes: new Map(),
    watchers: new Map(),
    claimed: undefined,
  }));
}

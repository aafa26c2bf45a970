import type { Sink } from "../delivery/sink.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import type { Binding } from "../process/binding.ts";
import { shared } from "../process/shared.ts";
import type { Level } from "../record/level.ts";
import type { Tree } from "../tree/tree.ts";
import type { RunOptions } from "./configuration.ts";
import { type HandlerSpec, Plan } from "./plan.ts";

/** What a configuration sets on one logger. */
export interface LoggerConfig {
  readonly level?: Level;
  readonly useParentHandlers?: boolean;
  handlers: readonly Sink[];
  readonly ancestor?: boolean;
}

/** A handler that a configuration made, and so will close. */
export interface OwnedHandler {
  readonly spec: HandlerSpec;
  /** Equal for handlers of which either can stand in for the other. */
  readonly signature: string;
  readonly sink: Sink;
}

export type ConfigurationListener = (() => void) | { propertyChange(): void };

/** What was configured from outside the application, which its own configurations do not replace. */
export interface OperatorConfiguration {
  readonly file?: string;
  /** The file as it was last put in force. */
  plan?: Plan;
  /** The redaction and fields that the command's options ask for. */
  readonly flags?: Plan;
  /** Whether the file's handlers are made in this process. */
  readonly handlers: boolean;
  /** The file's keys for the command, as they were when it started. Undefined without the command. */
  readonly options?: RunOptions;
}

/** The configuration in force, for all copies of this package. */
export interface ActiveConfiguration {
  /** Without its layers. */
  plan: Plan;
  /** By logger name. Other copies of this package read this key and the next, so their names stay. */
  grants: ReadonlyMap<string, LoggerConfig>;
  /** The loggers that have had their settings applied, so that these can be removed again. */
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
  operator?: OperatorConfiguration;
  /** The tree's `transform` as it was last set with the operator's rules in it. */
  transform?: Tree["transform"];
}

export function activeConfiguration(): ActiveConfiguration {
  return shared<ActiveConfiguration>("configuration", () => ({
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

import type { Sink } from "../delivery/sink.ts";
import { ConfigurationError, type ConfigurationLocation } from "../files/configuration-error.ts";
import type { Fields } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import type { RedactionOptions } from "../redaction/rules.ts";
import type { Configuration, RunOptions } from "./configuration.ts";

/** A class that a configuration names, and what to give its constructor. */
export class HandlerSpec {
  readonly kind = "logweave.spec";
  readonly name: string;
  readonly place: ConfigurationLocation;
  /** A value may be a further spec, as a handler's formatter is, or the mistake that rules this one out. */
  readonly options: Record<string, unknown>;
  /** Named in Java's format: our classes go by their full names, and a formatter or filter that fails is left out. */
  readonly java: boolean;

  constructor(name: string, place: ConfigurationLocation, options: Record<string, unknown> = {}, java = false) {
    this.name = name;
    this.place = place;
    this.options = options;
    this.java = java;
  }
}

/** By shape, since a layer may have been read by another copy of this package. */
export function isHandlerSpec(value: unknown): value is HandlerSpec {
  return (value as HandlerSpec | undefined)?.kind === "logweave.spec";
}

export interface LoggerPlan {
  level?: Level;
  useParentHandlers?: boolean;
  handlers?: (HandlerSpec | Sink)[];
  /** Java makes a logger for the sake of its descendants only if it has a `.level` or a `.handlers` key. */
  ancestor?: boolean;
}

/** A mistake that leaves the rest of a configuration usable. */
export interface Problem {
  readonly error: ConfigurationError;
  /** One that the JDK passes over in silence. */
  readonly minor: boolean;
}

/** A configuration in any form, read and checked. Nothing has been opened or changed yet. */
export class Plan {
  readonly properties: Map<string, string> = new Map();
  readonly loggers: Map<string, LoggerPlan> = new Map();
  readonly problems: Problem[] = [];
  /** The classes of Java's `config` key. */
  readonly setups: HandlerSpec[] = [];
  /** `common` stands beside the options, since an older copy of this package refuses it among them. */
  readonly redact: {
    readonly options: RedactionOptions;
    readonly common?: boolean;
    readonly place: ConfigurationLocation;
  }[] = [];
  /** Modules that it names are sought from here. */
  file: string | undefined;
  /** What the file held. */
  text: string | undefined;
  fields: Fields | undefined;
  throttle: Configuration["throttle"];
  run: RunOptions | undefined;

  /** The logger's entry, made if need be. */
  logger(name: string): LoggerPlan {
    const entry = this.loggers.get(name) ?? {};
    this.loggers.set(name, entry);
    return entry;
  }

  report(place: ConfigurationLocation, reason: string, minor = false): void {
    this.problems.push({ error: new ConfigurationError(place, reason), minor });
  }
}

/** Puts another plan's rules for records over this one's. Redactions add up, so that none brings back what another hides. */
export function addRecordRules(plan: Plan, over: Plan): void {
  plan.redact.push(...over.redact);
  if (over.fields !== undefined) plan.fields = { ...plan.fields, ...over.fields };
  plan.throttle = over.throttle ?? plan.throttle;
}

/** One plan of three. */
export function layered(defaults: Plan, main: Plan, overrides: Plan): Plan {
  const all = new Plan();
  for (const plan of [defaults, main, overrides]) {
    for (const [key, value] of plan.properties) all.properties.set(key, value);
    for (const [name, { level, useParentHandlers, ancestor, handlers }] of plan.loggers) {
      const entry = all.logger(name);
      entry.level = level ?? entry.level;
      entry.useParentHandlers = useParentHandlers ?? entry.useParentHandlers;
      entry.ancestor ||= ancestor;
      if (handlers !== undefined && plan !== defaults) entry.handlers = [...(entry.handlers ?? []), ...handlers];
    }
    addRecordRules(all, plan);
  }
  for (const [name, { handlers }] of defaults.loggers) {
    if (handlers === undefined || main.loggers.get(name)?.handlers?.length) continue;
    all.logger(name).handlers = [...new Set([...handlers, ...(all.logger(name).handlers ?? [])])];
  }
  for (const problem of main.problems) all.problems.push(problem);
  for (const setup of main.setups) all.setups.push(setup);
  return all;
}

/** Leaves the plan its levels and its rules for records, and nothing that could open a destination. */
export function removeHandlers(plan: Plan): void {
  for (const logger of plan.loggers.values())
    Object.assign(logger, { handlers: undefined, useParentHandlers: undefined });
  plan.setups.length = 0;
}

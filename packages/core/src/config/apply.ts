import { finishAll } from "../delivery/compose.ts";
import { isSink } from "../delivery/sink.ts";
import { ConfigurationError } from "../files/configuration-error.ts";
import { startedTree } from "../logger/logger.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { privileged } from "../tree/lock.ts";
import { tree } from "../tree/tree.ts";
import { type ActiveConfiguration, activeConfiguration, type LoggerConfig } from "./active-configuration.ts";
import { classOf, instantiate } from "./classes.ts";
import type { RunOptions } from "./configuration.ts";
import { HandlerSet } from "./handler-set.ts";
import { clearLoggers, replaceLoggerConfigs } from "./logger-config.ts";
import { addRecordRules, layered, Plan, type Problem, removeHandlers } from "./plan.ts";
import { prepareRecordRules } from "./record-rules.ts";
import { RUN_KEYS } from "./run-options.ts";

export interface ApplyOptions {
  /** Whether to go on despite a problem, which is then reported. Otherwise it is thrown, and nothing changes. */
  tolerates(problem: Problem): boolean;
  /** Also take away the levels and handlers that code has set, and keep no handler. */
  readonly reset?: boolean;
  readonly layers?: ActiveConfiguration["layers"];
}

/** Tells a mistake from others, wherever an edit has moved it. */
export const identityOf = ({ error }: Problem): string => `${error.key}: ${error.reason}`;

/** Puts a configuration in force. All that can fail comes first, and the rest is one synchronous step. */
export function apply(main: Plan, options: ApplyOptions): void {
  const loggers = startedTree();
  loggers.checkAccess();
  const state = activeConfiguration();
  const layers = options.layers ?? state.layers;
  const { operator } = state;
  const fromOperator = operator !== undefined && main.file !== undefined && main.file === operator.file;
  if (fromOperator && !operator.handlers) removeHandlers(main);
  const plan = layered(layers.defaults, main, layers.overrides);
  addOperatorRules(plan, !fromOperator);
  const problems: Problem[] = [];
  const onProblem = (problem: Problem): void => {
    if (!options.tolerates(problem)) throw problem.error;
    problems.push(problem);
  };
  plan.problems.forEach(onProblem);
  const installRules = prepareRecordRules(plan);
  const setups = plan.setups.flatMap(({ name, place }) => {
    try {
      return [{ name, setup: classOf(name, place.file, true) }];
    } catch (error) {
      onProblem({
        error: new ConfigurationError(place, `Can't load config class "${name}": ${reasonOf(error)}`),
        minor: false,
      });
      return [];
    }
  });
  privileged(() => install(plan, installRules, onProblem, options.reset === true, layers));
  state.layers = layers;
  state.plan = main;
  if (fromOperator) operator.plan = main;
  state.tolerated = new Set(problems.map(identityOf));
  for (const { error } of problems) warn(error.message);
  warnOfUnusedKeys(main, fromOperator ? operator.options : undefined);
  for (const { name, setup } of setups) attempt(`config class "${name}"`, () => instantiate(setup));
  for (const listener of [...state.listeners]) {
    attempt("a configuration listener", () =>
      typeof listener === "function" ? listener() : listener.propertyChange(),
    );
  }
}

/** Java's `reset`. The layers stay in force, so that `logweave run` keeps its output, and so do the operator's rules. */
export function resetAll(): void | Promise<void> {
  startedTree().checkAccess();
  const { layers } = Object.assign(activeConfiguration(), { plan: new Plan() });
  const plan = layered(layers.defaults, new Plan(), layers.overrides);
  addOperatorRules(plan, true);
  plan.logger("").handlers ??= [];
  return privileged(() => install(plan, prepareRecordRules(plan), ({ error }) => warn(error.message), true, layers));
}

function install(
  plan: Plan,
  installRules: () => void,
  onProblem: (problem: Problem) => void,
  reset: boolean,
  { defaults, overrides }: ActiveConfiguration["layers"],
): void | Promise<void> {
  const loggers = tree();
  const handlers = new HandlerSet(plan, onProblem, reset);
  handlers.open();
  const configs = new Map<string, LoggerConfig>();
  for (const [name, entry] of plan.loggers) configs.set(name, { ...entry, handlers: handlers.of(entry.handlers) });
  const fromLayers = [defaults, overrides].flatMap((layer) =>
    [...layer.loggers.values()].flatMap((entry) => entry.handlers?.filter(isSink) ?? []),
  );
  const retired = loggers.batch(() => {
    const ours = new Set([...fromLayers, ...activeConfiguration().made.map(({ sink }) => sink)]);
    const unused = handlers.commit();
    const cleared = reset ? clearLoggers().filter((sink) => !ours.has(sink)) : [];
    loggers.properties = plan.properties;
    installRules();
    activeConfiguration().transform = loggers.transform;
    loggers.listeners.add(restoreOperatorRules);
    replaceLoggerConfigs(configs);
    // Records that find no handler go to stderr, unless the configuration says that the root is to have none.
    const root = loggers.find("") as LoggerNode;
    loggers.configured = root.settings.handlers.length > 0 || plan.loggers.get("")?.handlers?.length === 0;
    return [...unused, ...cleared];
  });
  return finishAll(retired, "close");
}

/** Adds the operator's redaction, fields and throttle. `withFile` is false when the plan is that file's new form. */
function addOperatorRules(plan: Plan, withFile: boolean): void {
  const { operator } = activeConfiguration();
  for (const rules of [withFile ? operator?.plan : undefined, operator?.flags]) if (rules) addRecordRules(plan, rules);
}

/** An older copy of this package knows nothing of the operator's rules, so its `configure` would remove them. */
function restoreOperatorRules(): void {
  const [loggers, state] = [tree(), activeConfiguration()];
  const { transform: configured, censorOf: configuredCensorOf } = loggers;
  if (configured === state.transform) return;
  const plan = layered(state.layers.defaults, new Plan(), state.layers.overrides);
  addOperatorRules(plan, true);
  prepareRecordRules(plan)();
  const { transform: restored, censorOf } = loggers;
  loggers.transform = restored && configured ? (record) => restored(configured(record)) : (restored ?? configured);
  if (configuredCensorOf) loggers.censorOf = (name) => configuredCensorOf(name) ?? censorOf?.(name);
  state.transform = loggers.transform;
}

/** `inUse` is what the command read from this file as it started. */
function warnOfUnusedKeys({ run = {}, file }: Plan, inUse: RunOptions | undefined): void {
  const textOf = (value: unknown): string =>
    JSON.stringify(value, (_, part) => (part instanceof RegExp ? String(part) : part));
  const unused = RUN_KEYS.filter((key) => textOf(run[key]) !== textOf(inUse?.[key]));
  if (unused.length === 0) return;
  const reason = inUse ? "the change takes effect at the next start" : "only logweave run --config reads this";
  warn(new ConfigurationError({ file, key: unused.join(", ") }, reason).message);
}

/** Runs the application's code, reporting what it throws or rejects with. */
export function attempt(what: string, action: () => unknown): void {
  const report = (error: unknown): void => warn(`${what} failed: ${reasonOf(error)}`);
  try {
    const result = action();
    if (result instanceof Promise) result.catch(report);
  } catch (error) {
    report(error);
  }
}

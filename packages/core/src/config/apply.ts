import { finishAll } from "../delivery/compose.ts";
import { isSink } from "../delivery/sink.ts";
import { ConfigurationError } from "../files/configuration-error.ts";
import { startedTree } from "../logger/logger.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { redactor } from "../redaction/redacting.ts";
import { redactionRules } from "../redaction/rules.ts";
import { privileged } from "../tree/lock.ts";
import { type Tree, tree } from "../tree/tree.ts";
import { classOf, instantiate } from "./classes.ts";
import { clearLoggers, replaceGrants } from "./grants.ts";
import { HandlerSet } from "./handler-set.ts";
import { type InForce, inForce, type LoggerConfig } from "./in-force.ts";
import { layered, Plan, type Problem } from "./plan.ts";

export interface ApplyOptions {
  /** Whether to go on despite a problem, which is then reported. Otherwise it is thrown, and nothing changes. */
  tolerates(problem: Problem): boolean;
  /** Also take away the levels and handlers that code has set, and keep no handler. */
  readonly reset?: boolean;
  readonly layers?: InForce["layers"];
}

/** Tells a mistake from others, wherever an edit has moved it. */
export const identityOf = ({ error }: Problem): string => `${error.key}: ${error.reason}`;

/** Puts a configuration in force. All that can fail comes first, and the rest is one synchronous step. */
export function apply(main: Plan, manner: ApplyOptions): void {
  const loggers = startedTree();
  loggers.checkAccess();
  const state = inForce();
  const layers = manner.layers ?? state.layers;
  const plan = layered(layers.defaults, main, layers.overrides);
  const problems: Problem[] = [];
  const onProblem = (problem: Problem): void => {
    if (!manner.tolerates(problem)) throw problem.error;
    problems.push(problem);
  };
  plan.problems.forEach(onProblem);
  const transform = transformOf(plan);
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
  privileged(() => install(plan, transform, onProblem, manner.reset === true, layers));
  state.layers = layers;
  state.plan = main;
  state.tolerated = new Set(problems.map(identityOf));
  for (const { error } of problems) warn(error.message);
  for (const { name, setup } of setups) attempt(`config class "${name}"`, () => instantiate(setup));
  for (const listener of [...state.listeners]) {
    attempt("a configuration listener", () =>
      typeof listener === "function" ? listener() : listener.propertyChange(),
    );
  }
}

/** Java's `reset`. Only the layers stay in force, so that `logweave run` keeps its output. */
export function resetAll(): void | Promise<void> {
  startedTree().checkAccess();
  const { layers } = Object.assign(inForce(), { plan: new Plan() });
  const plan = layered(layers.defaults, new Plan(), layers.overrides);
  plan.logger("").handlers ??= [];
  return privileged(() => install(plan, transformOf(plan), ({ error }) => warn(error.message), true, layers));
}

function install(
  plan: Plan,
  transform: Tree["transform"],
  onProblem: (problem: Problem) => void,
  reset: boolean,
  { defaults, overrides }: InForce["layers"],
): void | Promise<void> {
  const loggers = tree();
  const handlers = new HandlerSet(plan, onProblem, reset);
  handlers.open();
  const grants = new Map<string, LoggerConfig>();
  for (const [name, entry] of plan.loggers) grants.set(name, { ...entry, handlers: handlers.of(entry.handlers) });
  const lent = [defaults, overrides].flatMap((layer) =>
    [...layer.loggers.values()].flatMap((entry) => entry.handlers?.filter(isSink) ?? []),
  );
  const retired = loggers.batch(() => {
    const ours = new Set([...lent, ...inForce().made.map(({ sink }) => sink)]);
    const unused = handlers.commit();
    const cleared = reset ? clearLoggers().filter((sink) => !ours.has(sink)) : [];
    loggers.properties = plan.properties;
    loggers.transform = transform;
    loggers.censorOf = censorsOf(plan);
    replaceGrants(grants);
    // Records that find no handler go to stderr, unless the configuration says that the root is to have none.
    const root = loggers.find("") as LoggerNode;
    loggers.configured = root.settings.handlers.length > 0 || plan.loggers.get("")?.handlers?.length === 0;
    return [...unused, ...cleared];
  });
  return finishAll(retired, "close");
}

function transformOf({ redact }: Plan): Tree["transform"] {
  const steps = redact.map(({ options, place }) => {
    try {
      return redactor(options);
    } catch (cause) {
      throw new ConfigurationError(place, reasonOf(cause), { cause });
    }
  });
  return steps.length > 1 ? (record) => steps.reduce((result, step) => step(result), record) : steps[0];
}

function censorsOf({ redact }: Plan): Tree["censorOf"] {
  const rules = redact.map(({ options }) => redactionRules(options));
  return rules.length === 0 ? undefined : (name) => rules.find(({ isSecret }) => isSecret(name))?.censor;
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

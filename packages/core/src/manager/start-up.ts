import { activeConfiguration } from "../config/active-configuration.ts";
import { apply, attempt } from "../config/apply.ts";
import { exportOf, instantiate } from "../config/classes.ts";
import type { Configuration } from "../config/configuration.ts";
import { configure } from "../config/configure.ts";
import type { Plan } from "../config/plan.ts";
import { fileOf, planOfText } from "../config/source.ts";
import { exportConfiguration, importConfiguration, onConfigurationApplied } from "../config/startup-file.ts";
import { versionOf, watch } from "../config/watch.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { host } from "../process/host.ts";
import { isPlainObject } from "../record/fields.ts";
import { tree } from "../tree/tree.ts";
import { LogManager } from "./log-manager.ts";

const LAST_GOOD = "LOGWEAVE_LAST_GOOD_CONFIG";
/** Windows takes 32,767 characters in a variable, and a longer one would make every spawn fail. */
const MAX_VARIABLE = 30_000;

/** Sets logging up as the environment asks. It runs inside the first `getLogger`, so it only reports what goes wrong. */
export function startUp(): void {
  const manager = variable("LOGWEAVE_MANAGER");
  const module = variable("LOGWEAVE_CONFIG_MODULE");
  const config = variable("LOGWEAVE_CONFIG");
  if (manager) attempt("LOGWEAVE_MANAGER", () => replaceManager(manager));
  if (module) attempt("LOGWEAVE_CONFIG_MODULE", () => runModule(module));
  else if (config || manager) attempt("LOGWEAVE_CONFIG", () => readFile(config));
}

function variable(name: string): string | undefined {
  try {
    return host()?.env[name];
  } catch {
    // Deno, without permission to read the environment.
    return undefined;
  }
}

function replaceManager(specifier: string): void {
  const manager = instantiate(exportOf(specifier)) as Partial<LogManager> | undefined;
  // By shape, since the module may extend the class of another copy of this package.
  if (typeof manager?.addLogger !== "function" || typeof manager.readConfiguration !== "function") {
    throw new TypeError(`${specifier} must export a subclass of LogManager`);
  }
  tree().manager = manager as LogManager;
}

/** The module may configure as it loads, or export a function or class that does, or export a configuration. */
function runModule(specifier: string): unknown {
  const exported = exportOf(specifier);
  if (typeof exported === "function") return instantiate(exported);
  if (isPlainObject(exported) && Object.keys(exported).length > 0) configure(exported as Configuration);
  return undefined;
}

function readFile(path: string | undefined): void {
  const file = fileOf(path ?? "");
  const state = activeConfiguration();
  if (file === undefined) {
    LogManager.getLogManager().readConfiguration();
    return;
  }
  state.operator ??= { file, handlers: true };
  if (file === state.claimed) return;
  // Watched even if it cannot be read now, so that mending it takes effect.
  watch(file, versionOf(file));
  const lastGood = importConfiguration(variable(LAST_GOOD));
  try {
    LogManager.getLogManager().readConfiguration();
  } catch (error) {
    if (lastGood?.file !== file) throw error;
    warn(reasonOf(error));
  }
  if (lastGood?.file === file && isBroken(state.operator.plan, lastGood.text)) {
    warn(`${file}: the last good configuration is used`);
    apply(planOfText(lastGood.text, file), { tolerates: () => true });
  }
  offerToChildren();
  onConfigurationApplied(offerToChildren);
}

/** Whether the file was unreadable, or is one that the parent has refused as an edit. */
function isBroken(plan: Plan | undefined, lastGood: string): boolean {
  return (
    plan === undefined || (plan.text !== lastGood && (plan.text === "" || plan.problems.some(({ minor }) => !minor)))
  );
}

/** A child or a worker that starts while the file is broken would otherwise log the secrets that it names. */
function offerToChildren(): void {
  const exported = activeConfiguration().operator?.plan?.redact.length ? exportConfiguration() : undefined;
  if (exported !== undefined && exported.length <= MAX_VARIABLE) process.env[LAST_GOOD] = exported;
  else if (LAST_GOOD in process.env) delete process.env[LAST_GOOD];
}

import { attempt } from "../config/apply.ts";
import { exportOf, instantiate } from "../config/classes.ts";
import type { Configuration } from "../config/configuration.ts";
import { configure } from "../config/configure.ts";
import { inForce } from "../config/in-force.ts";
import { fileOf } from "../config/source.ts";
import { versionOf, watch } from "../config/watch.ts";
import { host } from "../process/host.ts";
import { isPlainObject } from "../record/fields.ts";
import { tree } from "../tree/tree.ts";
import { LogManager } from "./log-manager.ts";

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
  if (file !== undefined && file === inForce().claimed) return;
  // Watched even if it cannot be read now, so that mending it takes effect.
  if (file !== undefined) watch(file, versionOf(file));
  LogManager.getLogManager().readConfiguration();
}

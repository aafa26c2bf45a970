import { reasonOf } from "../process/faults.ts";
import { tree } from "../tree/tree.ts";
import { activeConfiguration } from "./active-configuration.ts";
import { baseOf, builtIns } from "./built-ins.ts";

/**
 * Lets configurations name a handler, formatter or filter of your own, such as "com.shop.AuditHandler". A class or
 * function is given the options beside its name; any other object is used as it is.
 */
export function registerClass(name: string, type: object): void {
  if (typeof name !== "string" || !/^[^\s,]+$/.test(name)) {
    throw new TypeError("registerClass needs a name without spaces or commas");
  }
  if (Object(type) !== type) throw new TypeError(`registerClass needs a class, a function or an object for ${name}`);
  // Names that a configuration already resolves would otherwise be a way round the lock.
  tree().checkAccess();
  activeConfiguration().classes.set(name, type);
}

const MODULE = /^(?:\.{0,2}[\\/]|[a-z]:[\\/]|file:|@)|#/i;

/** What a name in a configuration stands for. Modules are sought from the configuration's file. */
export function classOf(name: string, file: string | undefined, java: boolean): unknown {
  const all = builtIns();
  const known = all.find((builtIn) => name === builtIn.fullName || (!java && name === builtIn.name));
  const found = known?.type ?? activeConfiguration().classes.get(name);
  if (found !== undefined) return found;
  if (MODULE.test(name)) return exportOf(name, file);
  const near = all.find((builtIn) => builtIn.name.toLowerCase() === name.replace(/^.*\./, "").toLowerCase());
  const advice = near
    ? `did you mean ${java ? near.fullName : near.name}?`
    : "name your own by its module, as in ./file.js#Export, or with registerClass";
  throw new RangeError(`there is no such class; ${advice}`);
}

/** Loads `module` or `module#export`, at once, which rules out a top-level await. */
export function exportOf(specifier: string, from?: string): unknown {
  const { resolve, dirname } = process.getBuiltinModule("node:path");
  const [, module = "", name] = /^(.+?)(?:#([\w$]+))?$/s.exec(specifier) ?? [];
  const folder = from === undefined ? process.cwd() : dirname(from);
  const path = module.startsWith("file:")
    ? process.getBuiltinModule("node:url").fileURLToPath(module)
    : resolve(folder, module.replaceAll("\\", "/"));
  const isFile = process.getBuiltinModule("node:fs").statSync(path, { throwIfNoEntry: false })?.isFile();
  let exports: Record<string, unknown> | undefined;
  try {
    exports = process.getBuiltinModule("node:module").createRequire(resolve(folder, "_"))(isFile ? path : module);
  } catch (cause) {
    const waits = (cause as NodeJS.ErrnoException | undefined)?.code === "ERR_REQUIRE_ASYNC_MODULE";
    const reason = waits ? "it has a top-level await" : reasonOf(cause).split("\n")[0];
    throw new Error(`${module} cannot be loaded: ${reason}`, { cause });
  }
  if (name === undefined || name === "default") return exports?.default ?? exports;
  if (exports?.[name] === undefined) throw new RangeError(`${module} has no export ${name}`);
  return exports[name];
}

/** Makes an instance of a class, or calls a function. A subclass of one of ours gets that one's arguments. */
export function instantiate(type: unknown, options: Record<string, unknown> = {}): unknown {
  if (typeof type !== "function") return type;
  const args = baseOf(type)?.argumentsOf?.(options) ?? [options];
  return type.prototype === undefined ? type(...args) : Reflect.construct(type, args);
}

/** Whether this is a function that could itself be a filter, rather than a class. */
export function isPredicate(type: unknown): type is (...args: unknown[]) => unknown {
  return typeof type === "function" && type.prototype?.isLoggable === undefined && !/^class\b/.test(String(type));
}

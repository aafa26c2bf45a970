import { readFileSync } from "node:fs";
import Module from "node:module";
import { types } from "node:util";
import { MessageChannel } from "node:worker_threads";
import type { Binding } from "@logweave/core";
import { patch, warn } from "@logweave/core/bridge";
import { addressSpaceLimit, binding, isLoaderThread } from "@logweave/core/internal";
import { connect } from "@logweave/core/runtime";
import { RUNTIME_GLOBAL } from "../rewrite/module.ts";
import { type LoggifyOptions, type Policy, policyOf } from "../rules/settings.ts";
import type { Ports, Request, Update } from "./thread.ts";
import { type Loaded, scriptOf, transform } from "./transform.ts";

type SyncLoadHook = (url: string, context: unknown, next: (url: string, context: unknown) => Loaded) => Loaded;

interface ModuleInternals {
  readonly registerHooks?: (hooks: { load: SyncLoadHook }) => unknown;
  readonly _extensions: Record<string, ((module: ModuleInternals["prototype"], file: string) => unknown) | undefined>;
  readonly prototype: { _compile(source: string, file: string, ...rest: unknown[]): unknown };
}

/** With less address space, V8 aborts the process when Node starts its thread for module hooks, which takes no limits. */
const SPACE_FOR_THREAD = 2_500_000 * 1024;

let policies: readonly Policy[] = [];
/** Tells the hooks of a change of `policies`. Undefined until they are installed, which is for good. */
let announce: (() => void) | undefined;

/**
 * Loggifies each ES module and CommonJS file that is loaded from now on, until `unbind()`.
 * Throws for a bad rule, selector or configuration. A file that cannot be loggified is reported and runs as it is.
 */
export function registerLoggifier(options: LoggifyOptions = {}): Binding {
  const policy = policyOf(options, "registerLoggifier");
  // There, registering hooks while the thread starts would end the process without a word.
  if (isLoaderThread()) return binding(() => {});
  announce ??= install();
  const change = (next: readonly Policy[]): void => {
    policies = next;
    announce?.();
  };
  change([...policies, policy]);
  return binding(() => change(policies.filter((other) => other !== policy)));
}

function install(): () => void {
  // A global, because a dependency may be unable to resolve this package, and in a cycle an import comes too late.
  Object.defineProperty(globalThis, RUNTIME_GLOBAL, { value: connect, configurable: true });
  const internals = Module as unknown as ModuleInternals;
  patch(
    internals.prototype,
    "_compile",
    (compile) =>
      function (this: unknown, source: string, file: string, ...rest: unknown[]): unknown {
        return compile.call(this, transform(policies, file, source) ?? source, file, ...rest);
      },
  );
  // Early releases with require() of ES modules take an .mjs file past `_compile`; later ones hand it over like this.
  if (internals._extensions[".mjs"]?.name === "loadESMFromCJS") {
    internals._extensions[".mjs"] = (module, file) => module._compile(readFileSync(file, "utf8"), file, "module");
  }
  if (internals.registerHooks === undefined || (hasFaultyHooks() && !preloadNeedsEsModule())) return installOnThread();
  internals.registerHooks({
    load(url, context, next) {
      const loaded = next(url, context);
      const script = scriptOf(url, loaded);
      const text = script && transform(policies, script.file, script.source);
      return text === undefined ? loaded : { ...loaded, source: text };
    },
  });
  return () => {};
}

/**
 * In its first releases `registerHooks` changes how CommonJS is loaded, and crashes beside a hook of `module.register`.
 * These are the earliest releases in which it was seen to be sound.
 */
function hasFaultyHooks(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major === 22 ? minor < 23 : major === 24 ? minor < 21 : major < 26;
}

/** The hooks' thread repeats each `--require`, and in those releases crashes if one of them requires an ES module. */
function preloadNeedsEsModule(): boolean {
  const isPreloaded = (module: Module | null | undefined): boolean =>
    module !== null && module !== undefined && (module.id === "internal/preload" || isPreloaded(module.parent));
  const loaded = Object.values(Module.createRequire(import.meta.url).cache);
  return loaded.some((module) => types.isModuleNamespaceObject(module?.exports) && isPreloaded(module));
}

function installOnThread(): () => void {
  if (addressSpaceLimit() < SPACE_FOR_THREAD) {
    warn("imported ES modules are not loggified: with this Node, that needs ulimit -v to be 2500000 or more");
    return () => {};
  }
  const [updates, requests] = [new MessageChannel(), new MessageChannel()];
  requests.port1.on("message", ({ file, source, reply }: Request) =>
    reply.postMessage(transform(policies, file, source)),
  );
  requests.port1.unref();
  const data: Ports = { updates: updates.port2, requests: requests.port2 };
  Module.register(new URL("./hooks.js", import.meta.url), { data, transferList: [data.updates, data.requests] });
  return () => {
    const update: Update = policies.map(({ settings, layers }) => ({ settings, hasCalculator: !!layers.calculator }));
    updates.port1.postMessage(update);
  };
}

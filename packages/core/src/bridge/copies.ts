import { reasonOf, warn } from "../process/faults.ts";
import { patch } from "../process/patch.ts";
import { shared } from "../process/shared.ts";

interface Loaded {
  readonly filename: string | null;
  readonly loaded: boolean;
  readonly exports: unknown;
}

interface ModuleInternals {
  readonly _cache: Record<string, Loaded | undefined>;
  _resolveFilename(request: string, parent?: Loaded | null): string;
  readonly prototype: { load(this: Loaded, filename: string): unknown };
}

interface Watcher {
  readonly suffix: string;
  found(exports: unknown, file: string, justLoaded: boolean): void;
}

/** All watchers share one hook: a frame for each would crowd the application's own out of its stack traces. */
interface Watch {
  readonly watchers: Set<Watcher>;
  unhook: (() => void) | undefined;
  /** The modules that are being announced: a watcher may add another watcher. */
  announcing?: Set<Loaded>;
}

/**
 * Calls back for every CommonJS file, loaded already or later, whose path ends in `innerPath` (such as
 * "lib/clustering.js"). The package's folder is not matched, since an npm alias renames it: check the exports' shape.
 * `justLoaded` says that no other code has seen the exports yet. Returns the undo.
 */
export function watchCopies(
  innerPath: string,
  found: (exports: unknown, file: string, justLoaded: boolean) => void,
): () => void {
  const Module = process.getBuiltinModule("node:module") as unknown as ModuleInternals;
  const watch = shared<Watch>("copies", () => ({ watchers: new Set(), unhook: undefined }));
  const watcher = { suffix: `/${innerPath}`.replaceAll("/", process.getBuiltinModule("node:path").sep), found };
  watch.watchers.add(watcher);
  watch.unhook ??= hook(Module, watch);
  // The CommonJS build puts its `require.cache` here, and looks for this very symbol. Under jest, that is not Node's.
  const ownCache: ModuleInternals["_cache"] | undefined = Reflect.get(globalThis, Symbol.for("logweave.requireCache"));
  // Static imports leave empty placeholders in the cache; those come by `load` later.
  for (const entry of Object.values(ownCache ?? Module._cache)) {
    if (entry?.loaded) offer(entry, watcher, watch.announcing?.has(entry) === true);
  }
  return () => {
    if (!watch.watchers.delete(watcher) || watch.watchers.size > 0) return;
    watch.unhook?.();
    watch.unhook = undefined;
  };
}

function offer(module: Loaded, { suffix, found }: Watcher, justLoaded: boolean): void {
  if (!module.filename?.endsWith(suffix)) return;
  try {
    found(module.exports, module.filename, justLoaded);
  } catch (error) {
    warn(`${module.filename} is not captured: ${reasonOf(error)}`);
  }
}

function hook(Module: ModuleInternals, watch: Watch): () => void {
  const { watchers } = watch;
  let hooked = true;
  /** Modules whose end will be noticed. */
  const followed = new WeakSet<Loaded>();
  const announce = (module: Loaded): void => {
    if (!hooked) return;
    watch.announcing ??= new Set();
    watch.announcing.add(module);
    for (const watcher of [...watchers]) offer(module, watcher, true);
    watch.announcing.delete(module);
  };
  // `load`, unlike `require`, also sees the files that an ES module imports.
  const undoLoad = patch(
    Module.prototype,
    "load",
    (load) =>
      function (this: Loaded, ...args: [string]): unknown {
        followed.add(this);
        const result = load.apply(this, args);
        announce(this);
        return result;
      },
  );
  // A file whose source comes from an asynchronous loader skips `load`, but shows itself when it requires another.
  const undoResolve = patch(
    Module,
    "_resolveFilename",
    (resolve) =>
      function (this: unknown, ...args: [string, Loaded?]): string {
        const parent = args[1];
        if (hooked && parent?.loaded === false && !followed.has(parent)) {
          followed.add(parent);
          if ([...watchers].some(({ suffix }) => parent.filename?.endsWith(suffix))) whenLoaded(parent, announce);
        }
        return resolve.apply(this, args);
      },
  );
  return () => {
    hooked = false;
    undoResolve();
    undoLoad();
  };
}

/** Calls back as the exports of the finished module are first read, which is before anyone can use them. */
function whenLoaded(module: Loaded, loaded: (module: Loaded) => void): void {
  let value = module.exports;
  Object.defineProperty(module, "exports", {
    set(exports) {
      value = exports;
    },
    get() {
      if (module.loaded) {
        Object.defineProperty(module, "exports", { value, writable: true });
        loaded(module);
      }
      return value;
    },
  });
}

import { reasonOf, warn } from "../process/faults.ts";
import { patch } from "./patch.ts";

interface Loaded {
  readonly filename: string | null;
  readonly loaded: boolean;
  readonly exports: unknown;
}

interface ModuleInternals {
  readonly _cache: Record<string, Loaded | undefined>;
  readonly prototype: { load(this: Loaded, filename: string): unknown };
}

/**
 * Calls back for every CommonJS file, loaded already or later, whose path ends in `innerPath` (such as
 * "lib/clustering.js"). The package's folder is not matched, since an npm alias renames it: check the exports' shape.
 * Returns the undo.
 */
export function watchCopies(innerPath: string, found: (exports: unknown, file: string) => void): () => void {
  const Module = process.getBuiltinModule("node:module") as unknown as ModuleInternals;
  const suffix = `/${innerPath}`.replaceAll("/", process.getBuiltinModule("node:path").sep);
  let watching = true;
  const inspect = ({ filename, exports }: Loaded): void => {
    if (!watching || !filename?.endsWith(suffix)) return;
    try {
      found(exports, filename);
    } catch (error) {
      warn(`${filename} is not captured: ${reasonOf(error)}`);
    }
  };
  // `load`, unlike `require`, also sees the files that an ES module imports.
  const undo = patch(
    Module.prototype,
    "load",
    (load) =>
      function (this: Loaded, ...args: [string]): unknown {
        const result = load.apply(this, args);
        inspect(this);
        return result;
      },
  );
  // Static imports leave empty placeholders in the cache; those come by `load` later.
  for (const entry of Object.values(Module._cache)) if (entry?.loaded) inspect(entry);
  return () => {
    watching = false;
    undo();
  };
}

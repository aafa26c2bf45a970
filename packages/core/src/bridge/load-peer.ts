import { reasonOf } from "../process/faults.ts";

/**
 * Loads the copy of a package that the application uses: the one found from the main script, or else from the working
 * folder, or else from `bridgeUrl`, which is the bridge's `import.meta.url`. Throws an Error that names `caller`.
 */
export function loadPeer(caller: string, name: string, bridgeUrl: string): unknown {
  const { createRequire } = process.getBuiltinModule("node:module");
  const { resolve } = process.getBuiltinModule("node:path");
  const { realpathSync } = process.getBuiltinModule("node:fs");
  let failure: unknown;
  // The script may be a link in a bin folder, and under --eval there is none.
  for (const base of [() => realpathSync(process.argv[1] ?? ""), () => resolve("index.js"), () => bridgeUrl]) {
    try {
      return createRequire(base())(name);
    } catch (error) {
      failure = error;
    }
  }
  const [reason] = reasonOf(failure).split("\n");
  throw new Error(`${caller} cannot load ${name} (${reason}): install it, or pass the module in`);
}

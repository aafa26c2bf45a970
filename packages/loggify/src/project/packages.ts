import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** What the Loggifier needs of a package.json. */
export interface Manifest {
  readonly name?: unknown;
  readonly type?: unknown;
}

export interface Package extends Manifest {
  readonly folder: string;
}

/** Undefined for text that is no JSON object. */
export function parseManifest(text: string): Manifest | undefined {
  try {
    const { name, type } = JSON.parse(text.replace(/^\ufeff/, ""));
    return { name, type };
  } catch {
    return undefined;
  }
}

export const isLogweave = (manifest: Manifest | undefined): boolean =>
  typeof manifest?.name === "string" && /^(logweave$|@logweave\/)/.test(manifest.name);

const packages = new Map<string, Package | undefined>();

/** The nearest package.json at or above a folder. */
export function packageOf(folder: string): Package | undefined {
  if (packages.has(folder)) return packages.get(folder);
  let found: Package | undefined;
  try {
    found = { folder, ...parseManifest(readFileSync(join(folder, "package.json"), "utf8")) };
  } catch {
    found = dirname(folder) === folder ? undefined : packageOf(dirname(folder));
  }
  packages.set(folder, found);
  return found;
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @typedef {string | { [condition: string]: Target }} Target
 * @typedef {{ name: string, version: string, exports: Record<string, Target>, dependencies?: Record<string, string> }} Manifest
 * @typedef {{ folder: string, path: string, manifest: Manifest }} Package
 */

/** The repository's folder. */
export const root = fileURLToPath(new URL("..", import.meta.url));

/** @type {Package[]} */
export const packages = readdirSync(join(root, "packages")).map((folder) => {
  const path = join(root, "packages", folder);
  return { folder, path, manifest: JSON.parse(readFileSync(join(path, "package.json"), "utf8")) };
});

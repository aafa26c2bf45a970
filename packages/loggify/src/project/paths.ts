import { basename, dirname, isAbsolute, relative, sep } from "node:path";
import { isScript } from "../rewrite/source-file.ts";
import type { Policy } from "../rules/settings.ts";
import { isLogweave, packageOf } from "./packages.ts";

const slashed = (path: string): string => path.replaceAll(sep, "/");

/** The file's path from a folder, with forward slashes, if it lies within. */
export function pathWithin(folder: string, file: string): string | undefined {
  const path = slashed(relative(folder, file));
  return path === ".." || path.startsWith("../") || isAbsolute(path) ? undefined : path;
}

/**
 * The paths that a file goes by. The first names its loggers: from the root; for a file elsewhere, from node_modules
 * or with its package's name, or else its bare name. Selectors may match the others too.
 */
export function pathsOf(file: string, root: string): [string, ...string[]] {
  const absolute = slashed(file);
  const installed = /^.*\/(node_modules\/.*)$/.exec(absolute)?.[1];
  const path = pathWithin(root, file) ?? installed ?? packagePath(file);
  return [path, absolute, ...(installed ? [installed] : [])];
}

function packagePath(file: string): string {
  const owner = packageOf(dirname(file));
  return typeof owner?.name === "string" ? `${owner.name}/${pathWithin(owner.folder, file)}` : basename(file);
}

/** The path that names the file's loggers, if a loader or bundler is to loggify it. */
export function selectedPath(file: string, { settings, selects }: Policy): string | undefined {
  // An executable script often has no extension.
  if (!isAbsolute(file) || (!isScript(file) && basename(file).includes("."))) return undefined;
  const paths = pathsOf(file, settings.root);
  return selects(paths) && !isLogweave(packageOf(dirname(file))) ? paths[0] : undefined;
}

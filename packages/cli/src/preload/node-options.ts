// The preload's place in NODE_OPTIONS, through which it reaches every Node process below this one.
import { statOf } from "@logweave/core/internal";
import { ownUrl } from "./load.ts";

/** Node's own option, which stands among its others and their values, and not after the script. */
const PERMISSION = /\bnode[\w.]*["']?(?: +-\S+(?: +[^-\s]\S*)?){0,50} +--(?:experimental-)?permission(?:\s|$)/;
const READS_ALL = /--allow-fs-read[= ]["']?\*/;

export const registerUrl = (): URL => new URL(process.versions.pnp ? "./register-pnp.js" : "./register.js", ownUrl());

const quoted = (path: string): string => (/[\s"]/.test(path) ? `"${path.replace(/["\\]/g, "\\$&")}"` : path);

/** Undefined in an application's bundle, which has no such file beside it. */
function preloadOption(): string | undefined {
  const file = process.getBuiltinModule("node:url").fileURLToPath(new URL("../bin/preload.cjs", ownUrl()));
  if (statOf(file) === undefined) return undefined;
  return process.versions.pnp ? `--import ${registerUrl().href}` : `--require ${quoted(file)}`;
}

/** NODE_OPTIONS with the preload added. Each Node process then decides by its stdout whether it is captured. */
export function withPreload(nodeOptions = ""): string {
  const option = preloadOption();
  if (option === undefined || nodeOptions.includes(option)) return nodeOptions;
  // It comes last, after whatever makes packages resolvable.
  return `${nodeOptions} ${option}`.trim();
}

/**
 * The NODE_OPTIONS for a child with this command line. Under Node's permission model a child may not read the preload,
 * and older releases then refuse to start, so it goes without.
 */
export function optionsForChild(nodeOptions: string, commandLine: readonly unknown[]): string {
  const given = `node ${nodeOptions}\n${commandLine.filter((word) => typeof word === "string").join(" ")}`;
  if (!PERMISSION.test(given) || READS_ALL.test(given)) return nodeOptions;
  return nodeOptions.replace(preloadOption() ?? "", "").trim();
}

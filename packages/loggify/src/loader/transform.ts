import { fileURLToPath } from "node:url";
import { warn } from "@logweave/core/bridge";
import { reasonOf } from "@logweave/core/internal";
import { selectedPath } from "../project/paths.ts";
import { rewriteFile, siblingsOf } from "../project/source-maps.ts";
import type { Policy } from "../rules/settings.ts";

/** What a load hook gives. */
export interface Loaded {
  readonly format?: string | null | undefined;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null | undefined;
}

/** The file and text of a module that a hook has loaded, if it is a script. */
export function scriptOf(url: string, { format, source }: Loaded): { file: string; source: string } | undefined {
  if (!url.startsWith("file:") || source === undefined || source === null) return undefined;
  if (format && !/^((module|commonjs)(-typescript)?|typescript|javascript)$/.test(format)) return undefined;
  return { file: fileURLToPath(url), source: typeof source === "string" ? source : new TextDecoder().decode(source) };
}

/** Of several registrations, the latest that selects a file has it. */
export function policyFor<T extends Policy>(policies: readonly T[], file: string): T | undefined {
  return policies.findLast((policy) => selectedPath(file, policy) !== undefined);
}

/** The source to run in place of the given one, if any. A file that cannot be loggified runs as it is. */
export function transform(policies: readonly Policy[], file: string, source: string): string | undefined {
  const policy = policyFor(policies, file);
  const path = policy && selectedPath(file, policy);
  if (policy === undefined || path === undefined) return undefined;
  try {
    return rewriteFile({ source, path, layers: policy.layers, link: () => ({ by: "global" }) }, siblingsOf(file))?.text;
  } catch (error) {
    warn(`${path} is not loggified: ${reasonOf(error)}`);
    return undefined;
  }
}

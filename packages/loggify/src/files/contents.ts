import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { reasonOf } from "@logweave/core/internal";
import { linkOf } from "../project/link.ts";
import { isLogweave, type Manifest, parseManifest } from "../project/packages.ts";
import { rewriteFile, type SiblingReader } from "../project/source-maps.ts";
import { LOGGIFIED } from "../rewrite/module.ts";
import { isScript, type SourceFile } from "../rewrite/source-file.ts";
import { isDependency } from "../rules/selector.ts";
import type { Policy } from "../rules/settings.ts";
import { Budget, type Entry, isArchive, LimitError, MAX_NESTING, openArchive } from "./archives.ts";

/** A file on disk or in an archive. */
export interface Item {
  /** What messages call it. */
  readonly label: string;
  /** The path that names its loggers. */
  readonly path: string;
  /** The paths that selectors see. */
  readonly paths: readonly string[];
  manifest(): Manifest | undefined;
  read(): Buffer;
  readonly siblings: SiblingReader;
}

/** How a run went. Files in archives count one by one. */
export interface Summary {
  loggified: number;
  points: number;
  /** Files that were loggified before, and so left alone. */
  already: number;
  failures: { readonly file: string; readonly reason: string }[];
}

export interface Run {
  readonly policy: Policy;
  readonly summary: Summary;
  /** Called before each script is read. */
  working(label: string): void;
}

/** The new content of a script or archive; undefined if it stays as it is, which it also does after a failure. */
export async function loggifyItem(run: Run, item: Item, budget?: Budget, depth = 0): Promise<Buffer | undefined> {
  const { loggified, points } = run.summary;
  try {
    if (isScript(item.path)) return loggifyScript(run, item);
    if (!isArchive(item.path)) return undefined;
    // What an archive holds may be selected though it is not itself, but in node_modules only by name.
    const named = run.policy.settings.selectors.some((selector) => selector.includes("node_modules"));
    if (isDependency(item.paths[0] ?? "") && !named) return undefined;
    return await loggifyArchive(run, item, budget ?? new Budget(), depth);
  } catch (error) {
    if (error instanceof LimitError && depth > 0) throw error;
    Object.assign(run.summary, { loggified, points });
    run.summary.failures.push({ file: item.label, reason: reasonOf(error) });
    return undefined;
  }
}

function loggifyScript({ policy, summary, working }: Run, item: Item): Buffer | undefined {
  if (!policy.selects(item.paths) || isLogweave(item.manifest())) return undefined;
  working(item.label);
  const data = item.read();
  if (!isUtf8(data)) throw new Error("not UTF-8");
  const source = data.toString();
  if (LOGGIFIED.test(source)) summary.already++;
  const link = (file: SourceFile) => linkOf(file, () => item.manifest()?.type === "module");
  const result = rewriteFile({ source, path: item.path, layers: policy.layers, link }, item.siblings);
  if (result === undefined) return undefined;
  summary.loggified++;
  summary.points += result.points;
  return Buffer.from(result.text);
}

async function loggifyArchive(run: Run, item: Item, budget: Budget, depth: number): Promise<Buffer | undefined> {
  if (depth >= MAX_NESTING) throw new LimitError(`holds archives nested more than ${MAX_NESTING} deep`);
  const archive = await openArchive(item.path, item.read(), budget);
  const nameOf = (entry: Entry): string => posix.normalize(entry.name);
  const byName = new Map(archive.entries.map((entry) => [nameOf(entry), entry]));
  const manifests = new Map<string, Manifest | undefined>();
  const manifestAt = (folder: string): Manifest | undefined => {
    if (!manifests.has(folder)) {
      const text = byName.get(posix.join(folder, "package.json"))?.read().toString();
      const outer = posix.dirname(folder);
      manifests.set(
        folder,
        text !== undefined ? parseManifest(text) : outer === folder ? undefined : manifestAt(outer),
      );
    }
    return manifests.get(folder);
  };
  let changed = false;
  for (const entry of archive.entries) {
    const name = nameOf(entry);
    const folder = posix.dirname(name);
    const inner: Item = {
      label: `${item.label}!${name}`,
      path: `${item.path}!${name}`,
      paths: item.paths.map((path) => `${path}!${name}`),
      manifest: () => manifestAt(folder),
      read: entry.read,
      siblings: (path) => byName.get(posix.join(folder, path))?.read().toString(),
    };
    const data = await loggifyItem(run, inner, budget, depth + 1);
    if (data === undefined) continue;
    entry.write(data);
    changed = true;
  }
  return changed ? archive.save() : undefined;
}

import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { reasonOf } from "@logweave/core/internal";
import { packageOf } from "../project/packages.ts";
import { siblingsOf } from "../project/source-maps.ts";
import { LOGGIFIED } from "../rewrite/module.ts";
import { type LoggifyOptions, policyOf } from "../rules/settings.ts";
import { MAX_ARCHIVE_BYTES, tooLarge } from "./archives.ts";
import { loggifyItem, type Run, type Summary } from "./contents.ts";
import { type Task, tasksOf } from "./tasks.ts";
import { copyFile, keepOriginal, writeFile } from "./writing.ts";

/** The options of `loggifyFiles`. */
export interface FilesOptions extends LoggifyOptions {
  /** The file or folder to write to; what is not loggified is copied there. By default files change in place. */
  readonly out?: string | undefined;
  /** Keep each file that is replaced, as `.NAME.orig`. */
  readonly keep?: boolean | undefined;
  /** False refuses to replace a file named by `out` unless it is the result of an earlier run. */
  readonly overwrite?: boolean | undefined;
  /** Called before each script, with how many of the files on disk are done. */
  readonly onProgress?: ((progress: { file: string; done: number; total: number }) => void) | undefined;
}

/**
 * Loggifies files, folders, and zip or tgz archives. Rejects, before anything is written, for a bad option or input.
 * A file that cannot be loggified stays whole and is listed in the result.
 */
export async function loggifyFiles(inputs: readonly string[], options: FilesOptions = {}): Promise<Summary> {
  if (!Array.isArray(inputs)) throw new TypeError("loggifyFiles needs an array of paths");
  const policy = policyOf(options, "loggifyFiles", ["out", "keep", "overwrite", "onProgress"]);
  const root = realpathSync(policy.settings.root);
  const tasks = tasksOf(inputs, options.out, root);
  const summary: Summary = { loggified: 0, points: 0, already: 0, failures: [] };
  const total = tasks.filter(({ kind }) => kind === "file").length;
  let done = 0;
  const run: Run = { policy, summary, working: (file) => options.onProgress?.({ file, done, total }) };
  for (const task of tasks) {
    const { loggified, points } = summary;
    const data = task.kind === "file" ? await contentOf(run, task) : undefined;
    if (options.overwrite === false && tasks.length === 1 && task.kind === "file")
      refuseToDestroy(task, data, options.out);
    try {
      store(task, data, options.keep === true);
    } catch (error) {
      Object.assign(summary, { loggified, points });
      summary.failures.push({ file: task.label, reason: `cannot be written: ${reasonOf(error)}` });
    }
    if (task.kind === "file") done++;
  }
  return summary;
}

function contentOf(run: Run, { label, from, path, paths }: Task): Promise<Buffer | undefined> {
  const read = (): Buffer => {
    if (statSync(from).size > MAX_ARCHIVE_BYTES) throw tooLarge();
    return readFileSync(from);
  };
  const manifest = () => packageOf(dirname(from));
  return loggifyItem(run, { label, path, paths, manifest, read, siblings: siblingsOf(from) });
}

/** `logweave loggify *.js` on two files must not write the first over the second. */
function refuseToDestroy({ from, to }: Task, data: Buffer | undefined, out: string | undefined): void {
  if (from === to || out === undefined || !existsSync(to) || !statSync(out).isFile()) return;
  const present = readFileSync(to);
  if (LOGGIFIED.test(present.toString("latin1")) || present.equals(data ?? readFileSync(from))) return;
  throw new Error(`${out} exists and was not written by the Loggifier: use --out to replace it, or --in-place`);
}

function store({ from, to, kind }: Task, data: Buffer | undefined, keep: boolean): void {
  if (data === undefined && from === to) return;
  if (kind === "folder") mkdirSync(to, { recursive: true });
  else if (data === undefined) copyFile(from, to);
  else {
    if (keep) keepOriginal(to);
    writeFile(to, data, statSync(from).mode);
  }
}

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathsOf, pathWithin } from "../project/paths.ts";
import { isScript } from "../rewrite/source-file.ts";
import { isArchive } from "./archives.ts";

/** One file to loggify or copy. */
export interface Task {
  readonly label: string;
  readonly from: string;
  /** The same as `from` when working in place. */
  readonly to: string;
  /** The path that names its loggers. */
  readonly path: string;
  /** The paths that selectors see. The first leaves out the input's own: naming node_modules there selects it. */
  readonly paths: readonly string[];
  /** Links are copied and never followed, since they could lead out of the input. */
  readonly kind: "file" | "link" | "folder";
}

/** Lists all the work before any is done. Throws for an input or an output that cannot be used. */
export function tasksOf(inputs: readonly string[], out: string | undefined, root: string): Task[] {
  if (inputs.length === 0) throw new Error("name a file, folder or archive to loggify");
  const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
  const target = out === undefined ? undefined : existsSync(out) ? realpathSync(out) : resolve(out);
  const tasks = inputs.flatMap((input) => {
    if (!existsSync(input)) throw new Error(`${input}: there is no such file or folder`);
    const from = realpathSync(input);
    const folder = isFolder(from);
    if (!folder && !isScript(from) && !isArchive(from)) {
      throw new Error(`${input} is not JavaScript, TypeScript, a folder, or a zip or tgz archive`);
    }
    if (target !== undefined && existsSync(target) && !isFolder(target) && (folder || inputs.length > 1)) {
      throw new Error(`the output ${out} must be a folder`);
    }
    const inside = inputs.length > 1 || (!folder && (isFolder(target ?? from) || /[\\/]$/.test(out ?? "")));
    const to = target === undefined ? from : inside ? join(target, basename(from)) : target;
    const task = (name: string, kind: Task["kind"]): Task => {
      const file = join(from, name);
      const own = pathWithin(folder ? from : dirname(from), file) as string;
      const [path, ...others] = pathsOf(file, root);
      const paths = [own, path, ...others];
      return {
        label: join(input, name),
        from: file,
        to: join(to, name),
        path: path.includes("/") ? path : own,
        paths,
        kind,
      };
    };
    return folder ? walk(from, "", target).map(([name, kind]) => task(name, kind)) : [task("", "file")];
  });
  const sources = new Map<string, Task>();
  for (const task of tasks) {
    const other = sources.get(task.to);
    if (other && other.from !== task.from) throw new Error(`${other.label} and ${task.label} have the same output`);
    sources.set(task.to, task);
  }
  return [...sources.values()];
}

function walk(top: string, name: string, output: string | undefined): [string, Task["kind"]][] {
  const entries = readdirSync(join(top, name), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const inner = entries.flatMap((entry): [string, Task["kind"]][] => {
    const path = join(name, entry.name);
    if (entry.isDirectory()) return entry.name === ".git" || join(top, path) === output ? [] : walk(top, path, output);
    return entry.isFile() ? [[path, "file"]] : entry.isSymbolicLink() ? [[path, "link"]] : [];
  });
  return [[name, "folder"], ...inner];
}

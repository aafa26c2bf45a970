import { statOf } from "@logweave/core/internal";

const { closeSync, openSync, readSync } = process.getBuiltinModule("node:fs");
const { basename, delimiter, dirname, extname, join, resolve } = process.getBuiltinModule("node:path");

const SCRIPT_EXTENSION = /^\.[cm]?[jt]sx?$/;

/** The absolute path, if `logweave run` is to load this in its own process. Anything else is a command. */
export function scriptAt(given: string): string | undefined {
  const path = resolve(given);
  // These are mostly launchers, which expect a process of their own.
  if (basename(dirname(path)) === ".bin") return undefined;
  let file: string;
  try {
    file = process
      .getBuiltinModule("node:module")
      .createRequire(import.meta.url)
      .resolve(path);
  } catch {
    return undefined;
  }
  const extension = extname(file);
  if (SCRIPT_EXTENSION.test(extension)) return path;
  // `nodemon` does not mean nodemon.json.
  if (extension === ".json" || extension === ".node") return undefined;
  const start = startOf(file);
  if (start.startsWith("#!")) return /^.*\bnode(js)?\b/.test(start) ? path : undefined;
  return start.includes("\0") || /^\.(sh|py|rb|cmd|bat)$/i.test(extension) ? undefined : path;
}

/** The environment for a command. As under npm, node_modules/.bin here and in each folder above is on its PATH. */
export function withLocalPrograms(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const folders: string[] = [];
  for (let folder = process.cwd(), last = ""; folder !== last; last = folder, folder = dirname(folder)) {
    const programs = join(folder, "node_modules", ".bin");
    if (statOf(programs)?.isDirectory()) folders.push(programs);
  }
  const key = Object.keys(env).find((name) => name.toUpperCase() === "PATH" && process.platform === "win32") ?? "PATH";
  return { ...env, [key]: [...folders, env[key] ?? "/usr/bin:/bin"].join(delimiter) };
}

function startOf(file: string): string {
  try {
    const bytes = Buffer.alloc(256);
    const fd = openSync(file, "r");
    const length = readSync(fd, bytes);
    closeSync(fd);
    return bytes.toString("latin1", 0, length);
  } catch {
    return "";
  }
}

import { spawnSync } from "node:child_process";
import { constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";

/** The descriptors of a pipe. */
export interface Pipe {
  readonly read: number;
  readonly write: number;
}

/**
 * Makes real pipes. Node can only give a child a socket, which a script cannot open as /dev/stdout, and whose identity
 * the parent does not learn. Undefined where there is no `mkfifo` or no temporary folder, as on Windows.
 */
export function makePipes(count: number): Pipe[] | undefined {
  if (process.platform === "win32") return undefined;
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "logweave-"));
    const paths = Array.from({ length: count }, (_, index) => join(folder as string, `pipe${index}`));
    if (spawnSync("mkfifo", paths, { stdio: "ignore" }).status !== 0) return undefined;
    // The reading end comes first, since opening the other one waits for it.
    return paths.map((path) => ({
      read: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
      write: openSync(path, constants.O_WRONLY),
    }));
  } catch {
    return undefined;
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  }
}

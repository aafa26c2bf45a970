import { basename, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Hello } from "../protocol/feed.ts";

/** What the page says about the process. */
export function thisProcess(title: string | undefined): Pick<Hello, "program" | "pid" | "folders"> {
  const program = title || basename(process.argv[1] ?? process.title);
  return { program, pid: process.pid, folders: workingFolders() };
}

function workingFolders(): string[] {
  try {
    const folder = join(process.cwd(), sep);
    return folder === sep ? [] : [pathToFileURL(folder).href, folder];
  } catch {
    // The working directory has been deleted.
    return [];
  }
}

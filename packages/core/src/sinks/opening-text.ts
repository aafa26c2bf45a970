import type { FileOutput } from "../output/file-output.ts";
import { sleep } from "../process/atomics.ts";
import type { Renderer } from "../render/renderer.ts";

/** How long an unfinished last line is given to turn out to be another process's write in progress. */
const GRACE_MILLIS = 20;

/**
 * What a renderer writes first: its head in an empty file, and in one that ends in the middle of a record, its repair
 * or a line break. A Formatter decides on its own line ends, so nothing can be told from them.
 */
export function openingText(renderer: Renderer<string>, file: FileOutput): string {
  const size = file.size();
  if (size === 0) return renderer.getHead?.() ?? "";
  if ((renderer.getRepair === undefined && "format" in renderer) || endsLine(file.path, size)) return "";
  sleep(GRACE_MILLIS);
  return file.size() === size ? (renderer.getRepair?.() ?? "\n") : "";
}

function endsLine(path: string, size: number): boolean {
  const { openSync, readSync, closeSync } = process.getBuiltinModule("node:fs");
  try {
    const fd = openSync(path, "r");
    try {
      const last = Buffer.alloc(2);
      readSync(fd, last, 0, 2, Math.max(size - 2, 0));
      // Two bytes, for UTF-16.
      return last[1] === 10 || (last[0] === 10 && last[1] === 0);
    } finally {
      closeSync(fd);
    }
  } catch {
    // A file that can be written but not read.
    return true;
  }
}

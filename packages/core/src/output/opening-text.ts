import type { Renderer } from "../render/renderer.ts";
import type { FileOutput } from "./file-output.ts";

/** What a renderer writes first: its head in an empty file, and its repair in one that ends in the middle of a record. */
export function openingText(renderer: Renderer<string>, file: FileOutput): string {
  const size = file.size();
  if (size === 0) return renderer.getHead?.() ?? "";
  return renderer.getRepair === undefined || endsLine(file.path, size) ? "" : renderer.getRepair();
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

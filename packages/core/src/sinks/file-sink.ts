import { type FileOptions, FileOutput } from "../output/file-output.ts";
import { JsonRenderer } from "../render/json-renderer.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { destinationSink } from "./destination-sink.ts";
import type { Sink } from "./sink.ts";

/** Appends to a file, making it and its folders if need be. JSON by default. Throws if the file cannot be opened. */
export function fileSink(
  path: string | URL,
  renderer: Renderer<string> = new JsonRenderer(),
  options: FileOptions = {},
): Sink {
  const name = path instanceof URL ? process.getBuiltinModule("node:url").fileURLToPath(path) : path;
  if (typeof name !== "string" || name === "") throw new TypeError("fileSink needs the path of a file");
  requireRenderer(renderer, "fileSink");
  const output = new FileOutput(name, options);
  output.onReopen = () => renderer.getHead?.() ?? "";
  const size = output.size();
  const torn = size > 0 && renderer.getRepair !== undefined && !endsLine(output.path, size);
  return destinationSink(output, renderer, (size === 0 ? renderer.getHead?.() : torn && renderer.getRepair?.()) || "");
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

import type { Sink } from "../delivery/sink.ts";
import { JsonRenderer } from "../json/json-renderer.ts";
import { quoted, requireInteger, requireOptions } from "../options/options.ts";
import { parseSize } from "../options/size.ts";
import { type FileOptions, FileOutput } from "../output/file-output.ts";
import { RotatingFile } from "../output/rotating-file.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { destinationSink } from "./destination-sink.ts";
import { openingText } from "./opening-text.ts";

/** Appends to a file, making it and its folders if need be. JSON by default. Throws if the file cannot be opened. */
export function fileSink(
  path: string | URL,
  renderer: Renderer<string> = new JsonRenderer(),
  options: FileOptions = {},
): Sink {
  const name = path instanceof URL ? process.getBuiltinModule("node:url").fileURLToPath(path) : path;
  if (typeof name !== "string" || name === "") throw new TypeError("fileSink needs the path of a file");
  requireRenderer(renderer, "fileSink");
  const output = openFile(name, requireOptions(options, "fileSink", ["append", "encoding", "rotate", "keep"]));
  output.onReopen = () => renderer.getHead?.() ?? "";
  const sink = destinationSink(output, renderer, openingText(renderer, output));
  // Only now: what has been written so far belongs in the file that was found.
  if (output instanceof RotatingFile) output.onRotate = () => renderer.getTail?.() ?? "";
  return sink;
}

function openFile(path: string, options: FileOptions): FileOutput {
  const { rotate, keep } = options;
  if (rotate === undefined) {
    if (keep !== undefined) throw new TypeError('fileSink\'s keep needs rotate, such as "10MB" or "daily"');
    return new FileOutput(path, options);
  }
  const limit = rotate === "daily" ? rotate : parseSize(rotate);
  if (limit === undefined) {
    throw new RangeError(`fileSink's rotate must be a size, such as "10MB", or "daily", not ${quoted(rotate)}`);
  }
  const count = keep === undefined ? Number.POSITIVE_INFINITY : requireInteger(keep, "fileSink's keep", 1);
  return new RotatingFile(path, options, limit, count);
}

import type { Sink } from "../delivery/sink.ts";
import { JsonRenderer } from "../json/json-renderer.ts";
import { requireOptions } from "../options/options.ts";
import { type FileOptions, FileOutput } from "../output/file-output.ts";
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
  const output = new FileOutput(name, requireOptions(options, "fileSink", ["append", "encoding"]));
  output.onReopen = () => renderer.getHead?.() ?? "";
  return destinationSink(output, renderer, openingText(renderer, output));
}

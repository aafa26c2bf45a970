import type { Sink } from "../delivery/sink.ts";
import { standardOutput } from "../output/standard-output.ts";
import { PrettyRenderer } from "../render/pretty-renderer.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { destinationSink } from "./destination-sink.ts";

/** Writes to stdout, where no bridge captures it again; in a browser, to the console. Pretty by default. */
export function consoleSink(renderer: Renderer<string> = new PrettyRenderer()): Sink {
  return destinationSink(standardOutput("stdout"), requireRenderer(renderer, "consoleSink"));
}

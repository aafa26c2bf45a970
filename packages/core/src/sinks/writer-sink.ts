import type { Sink } from "../delivery/sink.ts";
import { type Writer, writerOutput } from "../output/writer-output.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { TextRenderer } from "../render/text-renderer.ts";
import { destinationSink } from "./destination-sink.ts";

/** Writes each record to a stream, or anything with `write(text)`, which stays yours to end. Text by default. */
export function writerSink(writer: Writer, renderer: Renderer<string> = new TextRenderer()): Sink {
  if (typeof writer?.write !== "function") throw new TypeError("writerSink needs an object with a write(text) method");
  requireRenderer(renderer, "writerSink");
  return destinationSink(writerOutput(writer), renderer);
}

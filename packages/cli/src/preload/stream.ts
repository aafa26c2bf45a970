import { fileSink, Logger, type Renderer, type Sink } from "@logweave/core";
import { destinationSink, standardOutput } from "@logweave/core/internal";
import { rendererFor } from "../options/format.ts";
import type { Settings } from "../options/settings.ts";

/** The name of the standard stream that records go to, unless they go to a file. */
export const streamOf = ({ stderr }: Settings): "stdout" | "stderr" => (stderr ? "stderr" : "stdout");

/** Whether the records go to a terminal. */
const isOnTerminal = (settings: Settings): boolean =>
  settings.out === undefined && standardOutput(streamOf(settings)).terminal;

export function formatOf(settings: Settings): string {
  return settings.format?.toLowerCase() ?? (isOnTerminal(settings) ? "pretty" : "json");
}

export function rendererOf(settings: Settings): Renderer<string> {
  return rendererFor(formatOf(settings), { hide: settings.hide }, settings.rename);
}

/** The stream's own output: a file, stdout or stderr. */
export function outputOf(settings: Settings, renderer: Renderer<string>): Sink {
  const { out, rotate, keep } = settings;
  if (out === undefined) return destinationSink(standardOutput(streamOf(settings)), renderer);
  return fileSink(out, renderer, rotate === undefined ? {} : { rotate, keep });
}

/** Whether records are printed where the user would otherwise find Node's report of a fatal error. */
export function writesToStdio({ out, stdio, stderr }: Settings, output: Sink): boolean {
  return out === undefined && (stdio || stderr) && (Logger.getLogger("").getHandlers() as Sink[]).includes(output);
}

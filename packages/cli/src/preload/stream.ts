import {
  type ConfigurationLayers,
  configure,
  fileSink,
  type Renderer,
  type Sink,
  watchConfiguration,
} from "@logweave/core";
import { standardOutput } from "@logweave/core/internal";
import { rendererFor } from "../options/format.ts";
import type { Settings } from "../options/settings.ts";
import { destinationSink } from "./pending.ts";

/** The name of the standard stream that records go to, unless they go to a file. */
export const streamOf = ({ stderr }: Settings): "stdout" | "stderr" => (stderr ? "stderr" : "stdout");

/** Whether the records go to a terminal. */
export const isOnTerminal = (settings: Settings): boolean =>
  settings.out === undefined && standardOutput(streamOf(settings)).terminal;

export function formatOf(settings: Settings): string {
  return settings.format?.toLowerCase() ?? (isOnTerminal(settings) ? "pretty" : "json");
}

export function rendererOf(settings: Settings): Renderer<string> {
  return rendererFor(formatOf(settings));
}

/** The stream's own output: a file, stdout or stderr. */
export function outputOf(settings: Settings, renderer: Renderer<string>): Sink {
  const { out } = settings;
  return out === undefined ? destinationSink(standardOutput(streamOf(settings)), renderer) : fileSink(out, renderer);
}

/**
 * The options as layers around a configuration file: they win over it, and outlast its edits. A file that names
 * handlers for the root has no use for the default output, but one that was asked for is added to them.
 */
export function layersOf(settings: Settings, output: Sink): ConfigurationLayers {
  const { format, out, stderr, levels } = settings;
  const handlers = { handlers: [output] };
  const asked = format !== undefined || out !== undefined || stderr;
  const loggers = Object.fromEntries([...levels].filter(([name]) => name !== ""));
  return {
    defaults: asked ? {} : handlers,
    overrides: { ...(asked ? handlers : {}), level: levels.get(""), loggers },
  };
}

/** Puts the layers in force, with the configuration file if there is one. */
export function configureTree({ config }: Settings, layers: ConfigurationLayers): void {
  if (config === undefined) configure(undefined, layers);
  else watchConfiguration(config, layers);
}

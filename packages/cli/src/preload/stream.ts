import { type Configuration, configure, consoleSink, fileSink, type Sink, watchConfiguration } from "@logweave/core";
import { standardOutput } from "@logweave/core/internal";
import { rendererFor } from "../options/format.ts";
import type { Settings } from "../options/settings.ts";

/**
 * Gives the tree its output and levels. The options win over a configuration file, and outlast its edits. A file
 * that names handlers for the root has no use for the default output, but one that was asked for is added to them.
 */
export function configureTree(settings: Settings): void {
  const { format, out, config, levels } = settings;
  const output: Configuration = { handlers: [outputOf(settings)] };
  const asked = format !== undefined || out !== undefined;
  const loggers = Object.fromEntries([...levels].filter(([name]) => name !== ""));
  const layers = {
    defaults: asked ? {} : output,
    overrides: { ...(asked ? output : {}), level: levels.get(""), loggers },
  };
  if (config === undefined) configure(undefined, layers);
  else watchConfiguration(config, layers);
}

function outputOf({ format, out }: Settings): Sink {
  const terminal = out === undefined && standardOutput("stdout").terminal;
  const renderer = rendererFor(format ?? (terminal ? "pretty" : "json"));
  return out === undefined ? consoleSink(renderer) : fileSink(out, renderer);
}

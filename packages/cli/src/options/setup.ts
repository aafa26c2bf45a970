import type { Configuration, ConfigurationLayers, Sink } from "@logweave/core";
import { warn } from "@logweave/core/bridge";
import { loadConfiguration, statOf } from "@logweave/core/internal";
import { FLAGS, variableOf } from "./flags.ts";
import { readSettings, type Settings } from "./settings.ts";

/** The options, and the configuration file that lies under them. */
export interface Setup {
  readonly settings: Settings;
  readonly configuration: ReturnType<typeof loadConfiguration>;
}

const USUAL_CONFIGURATION = "logweave.json";

/**
 * Reads the options and the configuration in the process that begins a stream. The file's keys are copied into the
 * variables, so that every descendant agrees with this process, in whatever folder and after whatever edit it starts.
 */
export function readRootSetup(): Setup {
  const { env } = process;
  const config = env[variableOf("config")]?.trim() || undefined;
  const configuration = loadConfiguration(config);
  const { parse, rename, ...keys } = configuration.options;
  for (const [name, value] of Object.entries({ ...keys, "no-parse": parse === false || undefined })) {
    // A rotation belongs to the file that it was written for.
    const unused = (name === "rotate" || name === "keep") && env[variableOf("out")] === "-";
    if (value !== undefined && !unused) env[variableOf(name)] ||= String(value);
  }
  for (const [name, { takes }] of Object.entries(FLAGS)) {
    const file = takes === "FILE" && env[variableOf(name)]?.trim();
    if (file && file !== "-") env[variableOf(name)] = process.getBuiltinModule("node:path").resolve(file);
  }
  const settings = readSettings(env, { parse, rename });
  if (config === undefined && !env.LOGWEAVE_CONFIG_MODULE && statOf(USUAL_CONFIGURATION)) {
    warn(`${USUAL_CONFIGURATION} is in this folder, but is read only with --config ${USUAL_CONFIGURATION}`);
  }
  return { settings, configuration };
}

/** Reads them in a descendant. `lastGood` takes the place of a file that has been broken since the start. */
export function readDescendantSetup(lastGood: string | undefined): Setup {
  const configuration = loadConfiguration(process.env[variableOf("config")]?.trim() || undefined, lastGood);
  return { settings: readSettings(process.env, configuration.options), configuration };
}

/**
 * The options as layers around the configuration file: they win over it, and outlast its edits. A file that names
 * handlers for the root has no use for the default output, but one that was asked for is added to them.
 * `pid` goes on every record, if it is given.
 */
export function layersOf(settings: Settings, output: Sink, pid?: number): ConfigurationLayers {
  const { format, out, stderr, levels, redact } = settings;
  const handlers: Configuration = { handlers: [output] };
  const asked = format !== undefined || out !== undefined || stderr;
  const loggers = Object.fromEntries([...levels].filter(([name]) => name !== ""));
  const fields = pid === undefined ? settings.fields : { ...settings.fields, pid };
  return {
    defaults: asked ? {} : handlers,
    overrides: { ...(asked ? handlers : {}), level: levels.get(""), loggers, redact, fields },
  };
}

import { ConfigurationError } from "../files/configuration-error.ts";
import { decode, readText, requireSmall, withoutMark } from "../files/text-file.ts";
import { reasonOf } from "../process/faults.ts";
import { type ActiveConfiguration, activeConfiguration } from "./active-configuration.ts";
import type { ConfigurationLayers, ConfigurationSource } from "./configuration.ts";
import { planOfObject } from "./from-object.ts";
import { planOfProperties } from "./from-properties.ts";
import { type LocatedJson, parseJson, startsAsJson } from "./json.ts";
import type { Plan } from "./plan.ts";

/** The absolute path, if the source names a file. */
export function fileOf(source: ConfigurationSource): string | undefined {
  const { resolve } = process.getBuiltinModule("node:path");
  if (typeof source === "string" && /^$|[\r\n]/.test(source)) return undefined;
  if (source instanceof URL || (typeof source === "string" && source.startsWith("file:"))) {
    return process.getBuiltinModule("node:url").fileURLToPath(source);
  }
  return typeof source === "string" ? resolve(source) : undefined;
}

export function isStream(source: unknown): source is AsyncIterable<Uint8Array | string> {
  return Symbol.asyncIterator in Object(source);
}

/** All that a stream holds, up to the limit for a configuration. */
export async function bytesOf(stream: AsyncIterable<Uint8Array | string>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of stream) {
      const bytes = Buffer.from(chunk);
      chunks.push(bytes);
      length += bytes.length;
      requireSmall(length);
    }
  } catch (cause) {
    if (cause instanceof ConfigurationError) throw cause;
    throw new ConfigurationError({}, `the stream cannot be read: ${reasonOf(cause)}`, { cause });
  }
  return Buffer.concat(chunks);
}

/** Reads and checks a configuration. `again` is for Java's `readConfiguration(stream)`, which ignores one key. */
export function planOf(source: ConfigurationSource, again = false): Plan {
  const file = fileOf(source);
  if (file !== undefined) return planOfText(readText(file), file, again);
  if (typeof source === "string") {
    requireSmall(Buffer.byteLength(source));
    return planOfText(withoutMark(source), undefined, again);
  }
  if (isStream(source)) {
    throw new ConfigurationError({}, "a stream cannot be read at once: await LogManager's readConfiguration(stream)");
  }
  return ArrayBuffer.isView(source) ? planOfText(decode(source), undefined, again) : planOfObject(source);
}

export function planOfText(text: string, file: string | undefined, again = false): Plan {
  const json = jsonOf(text, file);
  const plan = json ? planOfObject(json.value, { file, lines: json.lines }) : planOfProperties(text, file, again);
  return Object.assign(plan, { file, text });
}

/** A configuration's text, parsed, if it is JSON; undefined if it is Java properties. Throws if it is neither. */
export function jsonOf(text: string, file: string | undefined): LocatedJson | undefined {
  const kind = /\.(\w+)$/.exec(file ?? "")?.[1]?.toLowerCase() ?? "";
  // Nearly any text is valid as properties, so these would otherwise be read, to no effect.
  if (/^(?:[cm]?[jt]s|ya?ml|toml|xml)$/.test(kind)) {
    const advice = kind.endsWith("s") ? "; name a module in LOGWEAVE_CONFIG_MODULE" : "";
    throw new ConfigurationError({ file }, `a configuration file must be Java properties or JSON${advice}`);
  }
  return kind === "json" || kind === "jsonc" || startsAsJson(text) ? parseJson(text, file) : undefined;
}

/** The layers, checked; those in force if none are given. */
export function layersOf({ defaults, overrides }: ConfigurationLayers): ActiveConfiguration["layers"] {
  if (defaults === undefined && overrides === undefined) return activeConfiguration().layers;
  return { defaults: planOfObject(defaults ?? {}), overrides: planOfObject(overrides ?? {}) };
}

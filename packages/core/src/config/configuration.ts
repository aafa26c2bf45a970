import type { Sink } from "../delivery/sink.ts";
import type { JsonOptions } from "../json/layout.ts";
import type { Filter } from "../record/filter.ts";
import type { LevelLike } from "../record/level.ts";
import type { Renderer } from "../render/renderer.ts";

/** A configuration, as an object or a JSON file. `level` and `handlers` are the root logger's. */
export interface Configuration extends RunOptions {
  readonly $schema?: string;
  readonly level?: LevelLike;
  readonly handlers?: readonly (string | HandlerConfiguration | Sink)[];
  /** By name. A level alone stands for `{ level }`. */
  readonly loggers?: Readonly<Record<string, LevelLike | LoggerConfiguration>>;
  /** What is removed from every record before any handler sees it. */
  readonly redact?: {
    readonly common?: boolean;
    readonly keys?: readonly (string | RegExp)[];
    readonly paths?: readonly string[];
    readonly patterns?: readonly (string | RegExp)[];
    readonly censor?: string;
  };
  /** Added to every record, from any source. A record's own field of the same name wins. */
  readonly fields?: Readonly<Record<string, unknown>>;
  /** At most `limit` records reach the handlers in a period of `millis`, 1,000 by default: in all, or for each logger or message. */
  readonly throttle?: { readonly limit: number; readonly millis?: number; readonly by?: "logger" | "message" };
  /** What `LogManager.getProperty` answers. */
  readonly properties?: Readonly<Record<string, string>>;
  /** For the Loggifier; core only checks its shape. */
  readonly loggify?: { readonly rules?: readonly string[]; readonly selectors?: readonly string[] };
}

/** The keys that stand for options of `logweave run`. The command reads them once, as it starts; an option wins over its key. */
export interface RunOptions {
  readonly format?: string;
  readonly out?: string;
  readonly rotate?: string | number;
  readonly keep?: number;
  readonly stderr?: boolean;
  readonly syslog?: string;
  readonly hide?: readonly string[];
  /** The `keys` and `levels` of the output's renderer, unless its format is `pretty`, `text` or `html`. It has no option. */
  readonly rename?: Pick<JsonOptions, "keys" | "levels">;
  readonly whole?: boolean;
  readonly requests?: boolean;
  /** False for one record a line. `loggerField` is the field that names a record's logger. */
  readonly parse?: boolean | { readonly patterns?: (string | RegExp)[]; readonly loggerField?: string };
}

/** The settings of one logger. */
export interface LoggerConfiguration {
  readonly level?: LevelLike;
  readonly handlers?: Configuration["handlers"];
  readonly useParentHandlers?: boolean;
}

/** A handler to be made. The keys beside `class` are its options; equal descriptions share one handler. */
export interface HandlerConfiguration {
  /** One of ours, such as "FileHandler"; a name given to `registerClass`; or a module, as in "./audit.js#Audit". */
  readonly class: string;
  readonly level?: LevelLike;
  readonly filter?: string | Filter;
  readonly formatter?: string | Renderer<string> | { readonly class: string; readonly [option: string]: unknown };
  readonly [option: string]: unknown;
}

/**
 * Defaults and overrides for a configuration. Once given, they apply to every later configuration too, and outlast
 * `reset`. Their redactions and fields are added to the configuration's.
 */
export interface ConfigurationLayers {
  /** Applies where the configuration is silent. A logger gets these `handlers` only if the configuration gives it none. */
  readonly defaults?: Configuration;
  /** Wins over the configuration; `handlers` are added to the configuration's. */
  readonly overrides?: Configuration;
}

/** A file's path or URL, a file's bytes, its text (any string with a line break), or an object. */
export type ConfigurationSource = string | URL | Uint8Array | Configuration;

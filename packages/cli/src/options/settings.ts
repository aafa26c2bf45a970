import { type Configuration, Level } from "@logweave/core";
import { FLAGS, type FlagName, variableOf } from "./flags.ts";
import { splitLevelSetting } from "./level-setting.ts";

/** What the options of `logweave run` say. */
export interface Settings {
  readonly format?: string;
  readonly out?: string;
  readonly rotate?: string;
  readonly keep?: number;
  readonly stderr: boolean;
  readonly hide: string[];
  readonly rename?: Configuration["rename"];
  readonly fields: Readonly<Record<string, unknown>>;
  /** By logger name; the root's is "". */
  readonly levels: ReadonlyMap<string, Level>;
  readonly config?: string;
  readonly redact: Configuration["redact"];
  readonly whole: boolean;
  readonly requests: boolean;
  readonly rules: string[];
  readonly selectors: string[];
  readonly view: boolean;
  readonly control: boolean;
  readonly record?: string;
  readonly otlp?: string;
  readonly syslog?: string;
  readonly exclusive: boolean;
  readonly parse: NonNullable<Configuration["parse"]>;
  /** The field that names a record's logger. */
  readonly loggerField?: string;
  readonly stdio: boolean;
}

/** Reads the LOGWEAVE_* variables, with the configuration's keys that have none. Throws if one is wrong. */
export function readSettings(
  env: NodeJS.ProcessEnv,
  { parse = true, rename }: Pick<Configuration, "parse" | "rename"> = {},
): Settings {
  const text = (flag: FlagName): string | undefined => env[variableOf(flag)]?.trim() || undefined;
  const list = (flag: FlagName): string[] =>
    (text(flag)?.split(FLAGS[flag].separator ?? "\n") ?? []).map((item) => item.trim()).filter(Boolean);
  const on = (flag: FlagName): boolean => {
    const value = text(flag) ?? "0";
    if (/^(0|false|no|off|1|true|yes|on)$/i.test(value)) return /^(1|true|yes|on)$/i.test(value);
    throw new Error(`${variableOf(flag)} must be 1 or 0, not "${value}"`);
  };
  const out = text("out") === "-" ? undefined : text("out");
  const [rotate, keep] = [text("rotate"), text("keep")];
  if (rotate !== undefined && out === undefined) throw new Error("--rotate needs a file: add --out FILE");
  if (keep !== undefined && rotate === undefined)
    throw new Error("--keep counts rotated files: add --rotate SIZE|daily");
  if (keep !== undefined && !/^\d+$/.test(keep)) throw new Error(`--keep needs a whole number, not "${keep}"`);
  const redact = { keys: list("redact"), common: on("redact-common") };
  return {
    format: text("format"),
    out,
    rotate,
    keep: keep === undefined ? undefined : Number(keep),
    stderr: on("stderr"),
    hide: list("hide"),
    rename,
    fields: Object.fromEntries(fieldsIn(env[variableOf("field")] ?? "").map(parseField)),
    levels: new Map(list("level").map(parseLevelSetting)),
    config: text("config"),
    redact: redact.common || redact.keys.length > 0 ? redact : undefined,
    whole: on("whole"),
    requests: on("requests"),
    rules: list("rule"),
    selectors: list("selector"),
    view: on("view"),
    control: on("control"),
    record: text("record"),
    otlp: text("otlp"),
    syslog: text("syslog"),
    exclusive: on("exclusive"),
    parse: !on("no-parse") && (parse || true),
    loggerField: typeof parse === "object" ? parse.loggerField : undefined,
    stdio: !on("no-stdio"),
  };
}

function parseField(field: string): [string, string] {
  const at = field.indexOf("=");
  if (at < 1) throw new Error(`--field needs KEY=VALUE, not "${field}"`);
  return [field.slice(0, at).trim(), field.slice(at + 1)];
}

function parseLevelSetting(setting: string): [string, Level] {
  const [name, level] = splitLevelSetting(setting);
  return [name, Level.parse(level)];
}

/** A variable of one line may also separate fields with commas, as in `service=shop,env=prod`. */
function fieldsIn(variable: string): string[] {
  return variable.split(variable.includes("\n") ? "\n" : /,(?=\s*[\w.-]+=)/).filter((field) => field.trim() !== "");
}

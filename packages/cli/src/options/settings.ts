import { Level } from "@logweave/core";
import { FLAGS, type FlagName, variableOf } from "./flags.ts";
import { splitLevelSetting } from "./level-setting.ts";

/** What the preload is to do. */
export interface Settings {
  readonly format?: string;
  readonly out?: string;
  readonly config?: string;
  /** By logger name; the root's is "". */
  readonly levels: ReadonlyMap<string, Level>;
  readonly rules: string[];
  readonly selectors: string[];
  readonly record?: string;
  readonly view: boolean;
  readonly control: boolean;
  readonly otlp?: string;
  readonly exclusive: boolean;
  readonly stdio: boolean;
  readonly stderr: boolean;
}

/** Reads the LOGWEAVE_* variables. Throws if one is wrong. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const text = (flag: FlagName): string | undefined => env[variableOf(flag)]?.trim() || undefined;
  const list = (flag: FlagName): string[] =>
    (text(flag)?.split(FLAGS[flag].separator ?? "\n") ?? []).map((item) => item.trim()).filter(Boolean);
  const on = (flag: FlagName): boolean => {
    const value = text(flag) ?? "0";
    if (/^(0|false|no|off|1|true|yes|on)$/i.test(value)) return /^(1|true|yes|on)$/i.test(value);
    throw new Error(`${variableOf(flag)} must be 1 or 0, not "${value}"`);
  };
  return {
    format: text("format"),
    out: text("out") === "-" ? undefined : text("out"),
    config: text("config"),
    levels: new Map(list("level").map(parseLevelSetting)),
    rules: list("rule"),
    selectors: list("selector"),
    record: text("record"),
    view: on("view"),
    control: on("control"),
    otlp: text("otlp"),
    exclusive: on("exclusive"),
    stdio: !on("no-stdio"),
    stderr: on("stderr"),
  };
}

function parseLevelSetting(setting: string): [string, Level] {
  const [name, level] = splitLevelSetting(setting);
  return [name, Level.parse(level)];
}

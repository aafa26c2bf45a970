import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type LoggifySection, readLoggifySection, requireOptions } from "@logweave/core/internal";
import type { LevelCalculator } from "./point.ts";
import type { Layer } from "./precedence.ts";
import { parseRules } from "./rule.ts";
import { compileSelector, type Selector } from "./selector.ts";

const PROJECT_FILE = "logweave.json";
const OPTIONS = ["rules", "selectors", "config", "levelCalculator", "root"] as const;

/** What every form of the Loggifier accepts. */
export interface LoggifyOptions {
  /** Such as "ENTRY,RETURN=INFO". The last has the highest precedence, and all come before the configuration's. */
  readonly rules?: readonly string[] | undefined;
  /** Globs for the files to loggify, in place of the configuration's. By default, all but those in node_modules. */
  readonly selectors?: readonly string[] | undefined;
  /** The JSON configuration to take `loggify` from, or false for none. By default LOGWEAVE_CONFIG or ./logweave.json. */
  readonly config?: string | URL | false | undefined;
  /** Asked about each point after the annotations in the source, and before any other rule. */
  readonly levelCalculator?: LevelCalculator | undefined;
  /** The folder that logger names and selectors are relative to; the working folder by default. */
  readonly root?: string | undefined;
}

/** The options, with the configuration read in. Plain data, so that it can be sent to another thread. */
export interface Settings extends LoggifySection {
  readonly root: string;
}

/** Settings, ready for use. */
export interface Policy {
  readonly settings: Settings;
  readonly layers: Layer;
  readonly selects: Selector;
}

export function compile(settings: Settings, calculator?: LevelCalculator): Policy {
  const layers = { rules: parseRules(settings.rules), calculator };
  return { settings, layers, selects: compileSelector(settings.selectors) };
}

/** Reads and checks the options, among which the caller may have its `own`. Throws an error that names what is wrong. */
export function policyOf<T extends LoggifyOptions>(options: T, caller: string, own: (keyof T & string)[] = []): Policy {
  const { levelCalculator, config } = requireOptions(options, caller, [...OPTIONS, ...own]);
  if (levelCalculator !== undefined && typeof levelCalculator !== "function") {
    throw new TypeError("levelCalculator must be a function");
  }
  if (config && typeof config !== "string" && !(config instanceof URL)) {
    throw new TypeError("config must be the path or URL of a file, or false");
  }
  const root = resolve(options.root ?? ".");
  const [rules, selectors] = [strings(options.rules, "rules"), strings(options.selectors, "selectors")];
  const named = config ?? (process.env.LOGWEAVE_CONFIG || undefined);
  // Logging may be configured by a properties file, which has no place for rules.
  const project = named === false ? undefined : (named && readProject(named)) || defaultProject(root);
  const settings = {
    rules: [...(project ? project.rules : []), ...rules],
    selectors: selectors.length > 0 || !project ? selectors : project.selectors,
    root,
  };
  return compile(settings, levelCalculator);
}

function defaultProject(root: string): LoggifySection | undefined {
  const file = resolve(root, PROJECT_FILE);
  return existsSync(file) ? readProject(file) : undefined;
}

function readProject(file: string | URL): LoggifySection | undefined {
  return readLoggifySection(file, {
    rules: (rule) => parseRules([rule]),
    selectors: (glob) => compileSelector([glob]),
  });
}

function strings(list: unknown, name: string): readonly string[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return [...list];
  throw new TypeError(`${name} must be an array of strings`);
}

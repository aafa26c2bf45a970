import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { readText, reasonOf } from "@logweave/core/internal";
import type { LevelCalculator } from "./point.ts";
import type { Layer } from "./precedence.ts";
import { parseRules } from "./rule.ts";
import { compileSelector, type Selector } from "./selector.ts";

const PROJECT_FILE = "logweave.json";

/** What every form of the Loggifier accepts. */
export interface LoggifyOptions {
  /** Such as "ENTRY,RETURN=INFO". The last has the highest precedence, and all come before the configuration's. */
  readonly rules?: readonly string[] | undefined;
  /** Globs for the files to loggify, in place of the configuration's. By default, all but those in node_modules. */
  readonly selectors?: readonly string[] | undefined;
  /** The JSON configuration to take `loggify` from, or false for none. By default LOGWEAVE_CONFIG or ./logweave.json. */
  readonly config?: string | false | undefined;
  /** Asked about each point after the annotations in the source, and before any other rule. */
  readonly levelCalculator?: LevelCalculator | undefined;
  /** The folder that logger names and selectors are relative to; the working folder by default. */
  readonly root?: string | undefined;
}

/** The options, with the configuration read in. Plain data, so that it can be sent to another thread. */
export interface Settings {
  readonly rules: readonly string[];
  readonly selectors: readonly string[];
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

/** Reads and checks the options. Throws an error that names what is wrong. */
export function policyOf(options: LoggifyOptions): Policy {
  const { levelCalculator, config } = options;
  if (levelCalculator !== undefined && typeof levelCalculator !== "function") {
    throw new TypeError("levelCalculator must be a function");
  }
  const root = resolve(options.root ?? ".");
  const [rules, selectors] = [strings(options.rules, "rules"), strings(options.selectors, "selectors")];
  const named = config ?? (process.env.LOGWEAVE_CONFIG || undefined);
  // Logging may be configured by a properties file, which has no place for rules.
  const project = named === false ? undefined : ((named && readProject(named)) ?? defaultProject(root));
  const settings = {
    rules: [...(project ? project.rules : []), ...rules],
    selectors: selectors.length > 0 || !project ? selectors : project.selectors,
    root,
  };
  return compile(settings, levelCalculator);
}

function defaultProject(root: string): Omit<Settings, "root"> | undefined {
  const file = resolve(root, PROJECT_FILE);
  return existsSync(file) ? readProject(file) : undefined;
}

function readProject(file: string): Omit<Settings, "root"> | undefined {
  const text = readText(file);
  if (!/\.json$/i.test(file) && !/^\s*\{/.test(text)) return undefined;
  try {
    const section: unknown = JSON.parse(text)?.loggify ?? {};
    const { rules, selectors, ...others } = section as Record<string, unknown>;
    if (typeof section !== "object" || Array.isArray(section) || Object.keys(others).length > 0) {
      throw new TypeError('"loggify" must be an object with no other keys than "rules" and "selectors"');
    }
    const project = { rules: strings(rules, "loggify.rules"), selectors: strings(selectors, "loggify.selectors") };
    // Checked here, so that an error names the file.
    compile({ ...project, root: "" });
    return project;
  } catch (cause) {
    throw new Error(`${file}: ${reasonOf(cause)}`, { cause });
  }
}

function strings(list: unknown, name: string): readonly string[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return [...list];
  throw new TypeError(`${name} must be an array of strings`);
}

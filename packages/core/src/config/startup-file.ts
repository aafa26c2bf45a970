// The operator's configuration is the one named from outside the application, by `--config` or LOGWEAVE_CONFIG. Its
// rules for records outlast whatever the application configures, and children get its last good form.

import { ConfigurationError } from "../files/configuration-error.ts";
import { readText } from "../files/text-file.ts";
import { reasonOf, warn } from "../process/faults.ts";
import type { RedactionOptions } from "../redaction/rules.ts";
import { activeConfiguration } from "./active-configuration.ts";
import { apply } from "./apply.ts";
import type { ConfigurationLayers, RunOptions } from "./configuration.ts";
import { startFor } from "./configure.ts";
import { addRecordRules, Plan } from "./plan.ts";
import { fileOf, layersOf, planOfText } from "./source.ts";
import { NO_FILE, versionOf, watch } from "./watch.ts";

/** A configuration that has been read and checked, but is not yet in force. */
export interface LoadedConfiguration {
  /** The keys that the command carries out. They hold for the life of the process. */
  readonly options: RunOptions;
  /** The file's rules for redaction, for a command that reads records and does not put the file in force. */
  readonly redactions: readonly RedactionOptions[];
  /**
   * Puts it in force under these layers, and follows the file's edits. With `handlers: false` the file's handlers are
   * left out, for a child whose records another process writes.
   */
  start(layers: ConfigurationLayers, options?: { readonly handlers?: boolean }): void;
}

/**
 * Reads the operator's file, if there is one. `lastGood` is a parent's {@link exportConfiguration}: it is used, after a
 * warning, if the file cannot be. Without it, a mistake throws a ConfigurationError, here or from `start`.
 */
export function loadConfiguration(path: string | undefined, lastGood?: string): LoadedConfiguration {
  const inherited = importConfiguration(lastGood);
  const file = path === undefined ? inherited?.file : fileOf(path);
  if (file === undefined)
    return { options: {}, redactions: [], start: (layers) => startOperator(undefined, layers, true) };
  const fallback = inherited?.file === file ? inherited.text : undefined;
  const fallBack = (error: unknown): Plan => {
    if (fallback === undefined) throw error;
    warn(`${reasonOf(error)} (the last good configuration is used)`);
    return planOfText(fallback, file);
  };
  const version = versionOf(file);
  let plan: Plan;
  try {
    // A pipe can be read only once, and the parent has done so.
    plan = planOfText(fallback !== undefined && version === NO_FILE ? fallback : readText(file), file);
    if (plan.text === "" && fallback) throw new ConfigurationError({ file }, "the file is empty");
    for (const { error, minor } of plan.problems) if (!minor) throw error;
  } catch (error) {
    plan = fallBack(error);
  }
  return {
    options: plan.run ?? {},
    redactions: plan.redact.map(({ options }) => options),
    start(layers, { handlers = true } = {}) {
      startFor(file);
      try {
        startOperator(plan, layers, handlers);
      } catch (error) {
        const last = fallBack(error);
        try {
          startOperator(last, layers, handlers);
        } catch (again) {
          // Whatever else fails, the redaction must hold.
          warn(`${reasonOf(again)} (the configuration's handlers are left out)`);
          startOperator(last, layers, false);
        }
      }
      watch(file, version);
    },
  };
}

function startOperator(plan: Plan | undefined, given: ConfigurationLayers, handlers: boolean): void {
  if (plan === undefined) startFor({});
  const state = activeConfiguration();
  const layers = layersOf(given);
  const before = state.operator;
  const flags = new Plan();
  for (const rules of [before?.flags, layers.overrides]) if (rules) addRecordRules(flags, rules);
  state.operator = plan ? { file: plan.file, flags, handlers, options: plan.run } : { handlers, ...before, flags };
  try {
    apply(plan ?? state.plan, { tolerates: ({ minor }) => minor || plan === undefined, layers });
  } catch (error) {
    state.operator = before;
    throw error;
  }
}

/** The operator's file as it was last put in force, as text for {@link loadConfiguration}; undefined if there is none. */
export function exportConfiguration(): string | undefined {
  const plan = activeConfiguration().operator?.plan;
  return plan && JSON.stringify({ file: plan.file, text: plan.text });
}

/** The path and text that {@link exportConfiguration} gave; undefined for anything else. */
export function importConfiguration(exported: string | undefined): { file: string; text: string } | undefined {
  try {
    const { file, text } = JSON.parse(exported ?? "");
    return typeof file === "string" && typeof text === "string" ? { file, text } : undefined;
  } catch {
    return undefined;
  }
}

/** Calls the listener after each configuration that is put in force, an edit of the operator's file among them. */
export function onConfigurationApplied(listener: () => void): void {
  activeConfiguration().listeners.add(listener);
}

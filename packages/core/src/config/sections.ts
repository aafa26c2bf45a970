// The keys of a configuration beside its loggers and handlers. JSON and properties are both checked here.

import { MAX_TIMER_MILLIS, requireChoice, requireInteger } from "../options/options.ts";
import { warn } from "../process/faults.ts";
import { expressionIn } from "../redaction/keys.ts";
import { type RedactionOptions, RedactionRules } from "../redaction/rules.ts";
import type { ConfigValue } from "./config-value.ts";
import type { Configuration } from "./configuration.ts";
import type { Plan } from "./plan.ts";
import { RUN_KEYS, runOptionsOf } from "./run-options.ts";
import { patternOf } from "./values.ts";

export const SECTION_KEYS: readonly string[] = ["redact", "fields", "throttle", ...RUN_KEYS];

/** Reads the sections into the plan. Any mistake throws. */
export function readSections(plan: Plan, top: ReadonlyMap<string, ConfigValue>): void {
  const [redact, fields, throttle] = ["redact", "fields", "throttle"].map((key) => top.get(key));
  if (redact !== undefined) {
    const { common, ...options } = redactionOf(redact);
    plan.redact.push({ options, common, place: redact.place });
  }
  if (fields !== undefined) {
    plan.fields = Object.fromEntries(Array.from(fields.members(), ([name, { value }]) => [name, value]));
  }
  if (throttle !== undefined) plan.throttle = throttleOf(throttle);
  plan.run = { ...plan.run, ...runOptionsOf(top) };
}

function redactionOf(redact: ConfigValue): RedactionOptions {
  const members = redact.members(["common", "keys", "paths", "patterns", "censor"]);
  const list = <T>(key: string, convert = (value: unknown): unknown => value): T[] | undefined =>
    members
      .get(key)
      ?.items()
      .map((item) => {
        const converted = item.checked(convert);
        // One at a time, so that a mistake is shown at its own line.
        item.checked(() => new RedactionRules({ [key]: [converted] }));
        return converted as T;
      });
  return {
    common: members.get("common")?.as("flag"),
    keys: list("keys"),
    paths: list("paths"),
    patterns: list("patterns", (value) => (typeof value === "string" ? secretPatternOf(value) : value)),
    censor: members.get("censor")?.as("text"),
  };
}

/** `"/x/i"` is taken for a literal of JavaScript, which finds all that the text with its slashes would. */
function secretPatternOf(source: string): RegExp {
  const literal = expressionIn(source);
  if (literal === undefined) return patternOf(source);
  if (literal.flags === "") {
    warn(`the redaction pattern ${source} is read without its outer slashes; write [/] to match one`);
  }
  return new RegExp(patternOf(literal.source).source, literal.flags);
}

function throttleOf(throttle: ConfigValue): Configuration["throttle"] {
  const members = throttle.members(["limit", "millis", "by"]);
  const count = (key: string): number | undefined =>
    members.get(key)?.checked((value) => requireInteger(value, "it", 1, MAX_TIMER_MILLIS));
  return {
    limit: count("limit") ?? throttle.fail('"limit" is missing'),
    millis: count("millis"),
    by: members.get("by")?.checked((value) => requireChoice(value, "it", ["logger", "message"] as const)),
  };
}

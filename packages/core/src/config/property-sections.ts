// In Java's format the sections are keys that begin with "logweave.". They are put into the shape that JSON gives them.

import { ConfigurationError, type ConfigurationLocation } from "../files/configuration-error.ts";
import type { Property } from "../files/properties.ts";
import { reasonOf } from "../process/faults.ts";
import { ConfigValue } from "./config-value.ts";
import { nearMiss } from "./near-miss.ts";
import { Plan } from "./plan.ts";
import { readSections } from "./sections.ts";
import { checkedText, requireUnquoted } from "./values.ts";

const PREFIX = "logweave.";
/** There may be several, each with a name of its own after a dot. */
export const PATTERN_KEY: RegExp = /^(?:logweave\.)?(redact|parse)\.patterns?(?:\.|$)/;

const flag = (text: string): unknown => checkedText("flag", text);
const count = (text: string): unknown => checkedText("count", text);
const word = (text: string): unknown => checkedText("text", text);
const list = (text: string): unknown => checkedText("texts", text);

const CONVERTERS: Readonly<Record<string, (text: string) => unknown>> = {
  "redact.common": flag,
  "redact.keys": list,
  "redact.paths": list,
  "redact.pattern": (text) => [/^(["']).*\1$/s.test(text) ? requireUnquoted(text) : text],
  "redact.censor": (text) => text,
  "throttle.limit": count,
  "throttle.millis": count,
  "throttle.by": word,
  parse: flag,
  "parse.pattern": (text) => [text],
  "parse.loggerField": word,
  format: word,
  out: word,
  rotate: (text) => (/^\d+$/.test(text) ? count(text) : word(text)),
  keep: count,
  stderr: flag,
  syslog: word,
  hide: list,
  "rename.keys": (text) => checkedText("names", text),
  "rename.levels": (text) => checkedText("labels", text),
  whole: flag,
  requests: flag,
};
const NAMES = Object.keys(CONVERTERS);
const REDACTION_NAMES = NAMES.filter((name) => name.startsWith("redact."));

/** The name that a key has in the table above, or `fields.NAME`. A rule of redaction counts without its prefix too. */
function nameOf(key: string): string | undefined {
  const name = key.replace(/^logweave\./, "").replace(/^(redact|parse)\.patterns?(?:\..*)?$/s, "$1.pattern");
  if (!key.startsWith(PREFIX)) return REDACTION_NAMES.includes(name) ? name : undefined;
  return NAMES.includes(name) || /^fields\../s.test(name) ? name : undefined;
}

/** Whether the key is for {@link readPropertySections}, and so no logger's. */
export function isSectionKey(key: string): boolean {
  return nameOf(key) !== undefined || key.startsWith(`${PREFIX}redact.`);
}

/** Reads the sections into the plan. A key with a mistake is reported there, and left out. */
export function readPropertySections(plan: Plan, entries: ReadonlyMap<string, Property>, file?: string): void {
  const top = new Map<string, { value: unknown; place: ConfigurationLocation }>();
  for (const [key, { value, line }] of entries) {
    const place = { file, line, key };
    const name = nameOf(key);
    if (name === undefined) {
      reportNearMiss(plan, key, place);
      continue;
    }
    if (!key.startsWith(PREFIX)) plan.report(place, `read as ${PREFIX}${key}, which is how to write it`, true);
    if (name === "redact.pattern" && /\s#\s/.test(value)) {
      plan.report(place, "the # is read as part of the pattern; a comment needs a line of its own", true);
    } else if (/^redact\.(?:keys|paths)$/.test(name) && value.trim() === "")
      plan.report(place, "the list is empty", true);
    try {
      const [section = "", member] = name.replace(/^(redact|parse)\.pattern$/, "$&s").split(/\.(.*)/s);
      const converted = (CONVERTERS[name] ?? String)(value.trim());
      // By itself first, so that the mistake is shown at this line. Only a throttle's keys depend on each other.
      const alone =
        member === undefined ? converted : { ...(section === "throttle" && { limit: 1 }), [member]: converted };
      readSections(new Plan(), new Map([[section, new ConfigValue(alone, "", {})]]));
      const before = top.get(section);
      top.set(section, { value: merged(before?.value, member, converted), place: before?.place ?? place });
    } catch (error) {
      plan.report(place, reasonIn(error));
    }
  }
  for (const [section, { value, place }] of top) {
    try {
      readSections(plan, new Map([[section, new ConfigValue(value, section, { file })]]));
    } catch (error) {
      plan.report(place, reasonIn(error));
    }
  }
}

const reasonIn = (error: unknown): string => (error instanceof ConfigurationError ? error.reason : reasonOf(error));

/** Lists add up. `parse = true` leaves the section's other keys in force, and `parse = false` overrules them. */
function merged(section: unknown, member: string | undefined, value: unknown): unknown {
  if (section === false) return false;
  if (member === undefined) return value === true ? (section ?? true) : value;
  const members = (typeof section === "object" ? section : {}) as Record<string, unknown>;
  const earlier = members[member];
  return { ...members, [member]: Array.isArray(earlier) ? earlier.concat(value) : value };
}

/** Java ignores a key that it does not know. One that was meant for redaction is a mistake: a secret would be logged. */
function reportNearMiss(plan: Plan, key: string, place: ConfigurationLocation): void {
  if (key.startsWith(`${PREFIX}redact.`) || key === `${PREFIX}redact`) {
    plan.report(place, "redaction has common, keys, paths, pattern, pattern.NAME and censor", !key.includes("redact."));
    return;
  }
  if (/\.(?:level|handlers|useParentHandlers)$/.test(key)) return;
  const [, first = "", rest = ""] = /^([^._]*)[._]?(.*)$/s.exec(key) ?? [];
  const ours = nearMiss(first, ["logweave"]) !== undefined;
  const name = (ours ? rest : key).replace(/^redaction/i, "redact");
  const field = ours ? /^fields?\.(.+)/is.exec(name)?.[1] : undefined;
  const meant = field ? `fields.${field}` : nearMiss(name, ours ? NAMES : NAMES.filter((each) => each.includes(".")));
  if (meant !== undefined) plan.report(place, `ignored; did you mean ${PREFIX}${meant}?`, true);
}

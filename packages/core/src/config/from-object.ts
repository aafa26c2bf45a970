import type { Sink } from "../delivery/sink.ts";
import { isPlainObject } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import { builtIns, HANDLER_KINDS, type Role } from "./built-ins.ts";
import { type ConfigSource, ConfigValue } from "./config-value.ts";
import { HandlerSpec, Plan } from "./plan.ts";
import { readSections, SECTION_KEYS } from "./sections.ts";
import { refuse } from "./values.ts";

const METHODS = { handler: "log", formatter: "render", filter: "isLoggable" } as const;

/** Reads a Configuration, or parsed JSON. Any mistake throws. */
export function planOfObject(configuration: unknown, origin: ConfigSource = {}): Plan {
  const plan = new Plan();
  const keys = ["$schema", "level", "handlers", "loggers", ...SECTION_KEYS, "properties", "loggify"];
  const top = new ConfigValue(configuration, "", origin).members(keys);
  top.get("$schema")?.as("text");
  for (const [key, item] of top.get("properties")?.members() ?? []) plan.properties.set(key, item.as("text"));
  readLogger(plan, "", top);
  for (const [name, item] of top.get("loggers")?.members() ?? []) {
    if (name === "") item.fail('the root is set by "level" and "handlers" at the top');
    const long = isPlainObject(item.value);
    readLogger(
      plan,
      name,
      long ? item.members(["level", "handlers", "useParentHandlers"]) : new Map([["level", item]]),
    );
  }
  readSections(plan, top);
  for (const list of top.get("loggify")?.members(["rules", "selectors"]).values() ?? []) list.texts();
  return plan;
}

function readLogger(plan: Plan, name: string, members: Map<string, ConfigValue>): void {
  const logger = plan.logger(name);
  logger.ancestor = true;
  logger.level = members.get("level")?.as<Level>("level");
  logger.useParentHandlers = members.get("useParentHandlers")?.as("flag");
  const handlers = members.get("handlers")?.items();
  logger.handlers = handlers?.map((item) => partOf(item, "handler") as HandlerSpec | Sink);
  if (logger.level !== undefined) plan.properties.set(`${name}.level`, logger.level.name);
}

/** A handler, formatter or filter: ready made, or a spec for one. */
function partOf(item: ConfigValue, role: Role): unknown {
  const { value } = item;
  if (role === "filter" && typeof value === "function") return value;
  if (typeof (value as Record<string, unknown> | null)?.[METHODS[role]] === "function") return value;
  if (typeof value === "string") return new HandlerSpec(value.trim(), item.place);
  if (!isPlainObject(value)) item.checked(() => refuse(`a ${role}, its class's name, or { "class": ... }`, value));
  const name = item.members().get("class")?.as<string>("text").trim() ?? item.fail('"class" is missing');
  const builtIn = builtIns().find((known) => known.role === role && [known.name, known.fullName].includes(name));
  const kinds = builtIn?.kinds ?? (role === "handler" ? HANDLER_KINDS : {});
  const members = item.members(builtIn && ["class", ...Object.keys(kinds)]);
  members.delete("class");
  const options = Array.from(members, ([key, member]) => {
    const kind = Object.hasOwn(kinds, key) ? kinds[key] : undefined;
    if (kind === "handler" || kind === "formatter" || kind === "filter") return [key, partOf(member, kind)];
    return [key, kind === undefined ? member.value : member.as(kind)];
  });
  return new HandlerSpec(name, item.place, Object.fromEntries(options));
}

import type { Sink } from "../delivery/sink.ts";
import { ConfigurationError, type Place } from "../files/configuration-error.ts";
import { reasonOf } from "../process/faults.ts";
import { isPlainObject } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import { redactor } from "../redaction/redacting.ts";
import { builtIns, HANDLER_KINDS, type Role } from "./built-ins.ts";
import { memberPath } from "./json.ts";
import { Plan, Recipe } from "./plan.ts";
import { checkedValue, type Kind, patternOf, refuse } from "./values.ts";

const MAX_PATH = 10_000;
const METHODS = { handler: "log", formatter: "render", filter: "isLoggable" } as const;

interface Origin {
  readonly file?: string;
  readonly lines?: ReadonlyMap<string, number>;
}

/** A value of a configuration, with the way to it, so that each check can say where it failed. */
export class Item {
  readonly value: unknown;
  readonly #path: string;
  readonly #origin: Origin;

  constructor(value: unknown, path: string, origin: Origin) {
    this.value = value;
    this.#path = path;
    this.#origin = origin;
    if (path.length > MAX_PATH) this.fail("nested without end");
  }

  get place(): Place {
    return { file: this.#origin.file, line: this.#origin.lines?.get(this.#path), key: this.#path || undefined };
  }

  fail(reason: string): never {
    throw new ConfigurationError(this.place, reason);
  }

  checked<T>(check: (value: unknown) => T): T {
    try {
      return check(this.value);
    } catch (error) {
      return this.fail(reasonOf(error));
    }
  }

  as<T>(kind: Kind): T {
    return this.checked((value) => checkedValue(kind, value) as T);
  }

  /** The members that are not undefined. */
  members(allowed?: readonly string[]): Map<string, Item> {
    const object = this.checked((value) => (isPlainObject(value) ? value : refuse("an object", value)));
    const members = new Map<string, Item>();
    for (const [key, value] of Object.entries(object)) {
      const member = new Item(value, memberPath(this.#path, key), this.#origin);
      if (allowed?.includes(key) === false) member.fail(`unknown key; expected one of ${allowed.join(", ")}`);
      if (value !== undefined) members.set(key, member);
    }
    return members;
  }

  items(): Item[] {
    const array: unknown[] = this.checked((value) => (Array.isArray(value) ? value : refuse("an array", value)));
    return Array.from(array, (value, index) => new Item(value, `${this.#path}[${index}]`, this.#origin));
  }

  texts(): string[] {
    return this.items().map((item) => item.as("text"));
  }
}

/** Reads a Configuration, or parsed JSON. Any mistake throws. */
export function planOfObject(configuration: unknown, origin: Origin = {}): Plan {
  const plan = new Plan();
  const keys = ["$schema", "level", "handlers", "loggers", "redact", "properties", "loggify"];
  const top = new Item(configuration, "", origin).members(keys);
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
  const redact = top.get("redact");
  if (redact !== undefined) plan.redact.push({ options: redactionOf(redact), place: redact.place });
  for (const list of top.get("loggify")?.members(["rules", "selectors"]).values() ?? []) list.texts();
  return plan;
}

function readLogger(plan: Plan, name: string, members: Map<string, Item>): void {
  const logger = plan.logger(name);
  logger.ancestor = true;
  logger.level = members.get("level")?.as<Level>("level");
  logger.useParentHandlers = members.get("useParentHandlers")?.as("flag");
  const handlers = members.get("handlers")?.items();
  logger.handlers = handlers?.map((item) => partOf(item, "handler") as Recipe | Sink);
  if (logger.level !== undefined) plan.properties.set(`${name}.level`, logger.level.name);
}

/** A handler, formatter or filter: ready made, or a recipe for one. */
function partOf(item: Item, role: Role): unknown {
  const { value } = item;
  if (role === "filter" && typeof value === "function") return value;
  if (typeof (value as Record<string, unknown> | null)?.[METHODS[role]] === "function") return value;
  if (typeof value === "string") return new Recipe(value.trim(), item.place);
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
  return new Recipe(name, item.place, Object.fromEntries(options));
}

function redactionOf(redact: Item): Plan["redact"][number]["options"] {
  const members = redact.members(["keys", "paths", "patterns", "censor"]);
  const list = <T>(key: string, convert = (value: unknown): unknown => value): T[] | undefined =>
    members
      .get(key)
      ?.items()
      .map((item) => {
        const converted = item.checked(convert);
        item.checked(() => redactor({ [key]: [converted] }));
        return converted as T;
      });
  return {
    keys: list("keys"),
    paths: list("paths"),
    patterns: list("patterns", (value) => (typeof value === "string" ? patternOf(value) : value)),
    censor: members.get("censor")?.as("text"),
  };
}

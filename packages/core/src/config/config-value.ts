import { ConfigurationError, type ConfigurationLocation } from "../files/configuration-error.ts";
import { reasonOf } from "../process/faults.ts";
import { isPlainObject } from "../record/fields.ts";
import { memberPath } from "./json.ts";
import { nearMiss } from "./near-miss.ts";
import { checkedValue, type Kind, refuse } from "./values.ts";

const MAX_PATH = 10_000;

/** Where a configuration was read from, with the line of each value by its path. */
export interface ConfigSource {
  readonly file?: string;
  readonly lines?: ReadonlyMap<string, number>;
}

/** A value of a configuration, with the way to it, so that each check can say where it failed. */
export class ConfigValue {
  readonly value: unknown;
  readonly #path: string;
  readonly #origin: ConfigSource;

  constructor(value: unknown, path: string, origin: ConfigSource) {
    this.value = value;
    this.#path = path;
    this.#origin = origin;
    if (path.length > MAX_PATH) this.fail("nested without end");
  }

  get place(): ConfigurationLocation {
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
  members(allowed?: readonly string[]): Map<string, ConfigValue> {
    const object = this.checked((value) => (isPlainObject(value) ? value : refuse("an object", value)));
    const members = new Map<string, ConfigValue>();
    for (const [key, value] of Object.entries(object)) {
      const member = new ConfigValue(value, memberPath(this.#path, key), this.#origin);
      if (allowed?.includes(key) === false) {
        const meant = nearMiss(key, allowed);
        member.fail(`unknown key; expected one of ${allowed.join(", ")}${meant ? `; did you mean ${meant}?` : ""}`);
      }
      if (value !== undefined) members.set(key, member);
    }
    return members;
  }

  items(): ConfigValue[] {
    const array: unknown[] = this.checked((value) => (Array.isArray(value) ? value : refuse("an array", value)));
    return Array.from(array, (value, index) => new ConfigValue(value, `${this.#path}[${index}]`, this.#origin));
  }

  texts(): string[] {
    return this.items().map((item) => item.as("text"));
  }
}

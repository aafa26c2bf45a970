import { escaped, flat } from "./json-string.ts";

const MAX_KEYS = 2000;
/** Longer keys and values are not remembered. */
const MAX_LENGTH = 64;
/** Making a value's text in one piece costs as much as several uses of it save. */
const REPEATS = 4;

/** The keys that JsonRenderer writes itself, always or on request. */
const RESERVED = new Set(["time", "level", "logger", "source", "msg", "err", "attributes", "caller"]);

const known = new Map<string, JsonKey>();

/** A key with its text ready. Programs use few keys, in the same order each time, and often with the same values. */
export class JsonKey {
  readonly name: string;
  readonly reserved: boolean;
  /** `,"name":` */
  readonly label: string;
  /** `,"name":"` */
  readonly quoting: string;
  /** `{"name":` */
  readonly opening: string;
  /** The key that followed this one last time. */
  #next: JsonKey | undefined;
  #value: unknown;
  #repeats = 0;
  #text = "";
  readonly #true: string;
  readonly #false: string;

  constructor(name: string) {
    this.name = name;
    this.reserved = RESERVED.has(name);
    this.label = flat(',"', escaped(name), '":');
    this.quoting = flat(this.label, '"');
    this.#true = flat(this.label, "true");
    this.#false = flat(this.label, "false");
    this.opening = flat('{"', escaped(name), '":');
  }

  /** The key of this name. A right guess saves the look-up. */
  next(name: string): JsonKey {
    if (this.#next?.name !== name) this.#next = lookUp(name);
    return this.#next;
  }

  /** `,"name":value` in one piece, for a boolean, or for a value that this key has had several times in a row. */
  ready(value: unknown): string | undefined {
    if (typeof value === "boolean") return value ? this.#true : this.#false;
    if (value !== this.#value) {
      this.#value = (typeof value === "string" ? value.length <= MAX_LENGTH : Number.isFinite(value))
        ? value
        : undefined;
      this.#repeats = 0;
    } else if (this.#repeats >= REPEATS) return this.#text;
    else if (++this.#repeats === REPEATS) {
      this.#text = typeof value === "string" ? flat(this.quoting, escaped(value), '"') : flat(this.label, `${value}`);
    }
    return undefined;
  }
}

function lookUp(name: string): JsonKey {
  let key = known.get(name);
  if (key === undefined) {
    key = new JsonKey(name);
    if (known.size >= MAX_KEYS) known.clear();
    if (name.length <= MAX_LENGTH) known.set(name, key);
  }
  return key;
}

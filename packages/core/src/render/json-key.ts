import { escaped, flat } from "./json-string.ts";

const MAX_KEYS = 2000;
/** Longer keys and values are not remembered. */
const MAX_LENGTH = 64;

/** The keys that JsonRenderer writes itself, always or on request. */
const RESERVED = new Set(["time", "level", "logger", "source", "msg", "err", "attributes", "caller"]);

const known = new Map<string, JsonKey>();

/** A key with its text ready. Programs use few keys, in the same order each time, and often with the same values. */
export class JsonKey {
  readonly name: string;
  readonly reserved: boolean;
  /** `,"name":` */
  readonly label: string;
  /** `{"name":` */
  readonly opening: string;
  /** The key that followed this one last time. */
  #next: JsonKey | undefined;
  #value: unknown;
  #text: string | undefined;

  constructor(name: string) {
    this.name = name;
    this.reserved = RESERVED.has(name);
    this.label = flat(',"', escaped(name), '":');
    this.opening = flat('{"', escaped(name), '":');
  }

  /** The key of this name. A right guess saves the look-up. */
  next(name: string): JsonKey {
    if (this.#next?.name !== name) this.#next = lookUp(name);
    return this.#next;
  }

  /** `,"name":value`, in one piece, if this is the primitive that the key had last time. */
  repeated(value: unknown): string | undefined {
    if (value !== this.#value) {
      this.#value = isSmall(value) ? value : undefined;
      this.#text = undefined;
    } else if (this.#text === undefined) {
      this.#text =
        typeof value === "string" ? flat(this.label, '"', escaped(value), '"') : flat(this.label, `${value}`);
    }
    return this.#text;
  }
}

function isSmall(value: unknown): boolean {
  return typeof value === "string" ? value.length <= MAX_LENGTH : typeof value === "boolean" || Number.isFinite(value);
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

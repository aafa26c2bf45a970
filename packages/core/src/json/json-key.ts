import type { ByteBuffer } from "../output/byte-buffer.ts";
import { Encoded } from "./encoded.ts";
import { writeString } from "./json-string.ts";

const MAX_KEYS = 2000;
/** Longer keys are not remembered. */
const MAX_LENGTH = 64;
/** A full table starts again after this many keys that it had no room for. Until then, ids used as keys cost it nothing. */
const MAX_MISSES = 50 * MAX_KEYS;

/** Writes `,"name":`. */
export function writeLabel(out: ByteBuffer, name: string): void {
  out.writeByte(0x2c);
  writeString(out, name);
  out.writeByte(0x3a);
}

/** A place among an object's keys, which remembers the last two different keys that came next. */
export interface KeyGuess {
  next: JsonKey | undefined;
  other: JsonKey | undefined;
}

export const noGuess = (): KeyGuess => ({ next: undefined, other: undefined });

/** A key, whose bytes are `,"name":`. */
export class JsonKey extends Encoded implements KeyGuess {
  readonly name: string;
  /** Whether a writer must look twice at a member of this name. */
  readonly special: boolean;
  next: JsonKey | undefined = undefined;
  other: JsonKey | undefined = undefined;
  /** The place before the first key of an object that is this key's value. */
  readonly inner: KeyGuess = noGuess();

  constructor(name: string, special: boolean) {
    super((out) => writeLabel(out, name));
    this.name = name;
    this.special = special;
  }
}

/** The keys that have been written. Programs use few of them, and in the same order each time. */
export class KeyTable {
  /** The place before the first key of an object. */
  readonly start: KeyGuess = noGuess();
  readonly #special: ReadonlySet<string>;
  readonly #known = new Map<string, JsonKey>();
  #misses = 0;

  constructor(special: Iterable<string>) {
    this.#special = new Set(special);
  }

  /** The key of this name, unless it is an ordinary one that there is no room for. A right guess saves the look-up. */
  after(previous: KeyGuess, name: string): JsonKey | undefined {
    const guess = previous.next;
    if (guess !== undefined && guess.name === name) return guess;
    const { other } = previous;
    return other !== undefined && other.name === name ? other : this.#lookUp(previous, name);
  }

  #lookUp(previous: KeyGuess, name: string): JsonKey | undefined {
    const key = this.#known.get(name) ?? this.#add(name);
    if (key === undefined) return undefined;
    previous.other = previous.next;
    previous.next = key;
    return key;
  }

  #add(name: string): JsonKey | undefined {
    const special = this.#special.has(name);
    if (!special && name.length > MAX_LENGTH) return undefined;
    if (!special && this.#known.size >= MAX_KEYS) {
      if (++this.#misses < MAX_MISSES) return undefined;
      this.#misses = 0;
      for (const old of this.#known.values()) old.next = old.other = old.inner.next = old.inner.other = undefined;
      this.#known.clear();
    }
    const key = new JsonKey(name, special);
    this.#known.set(name, key);
    return key;
  }
}

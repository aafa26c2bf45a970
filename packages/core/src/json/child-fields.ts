import type { ByteBuffer } from "../output/byte-buffer.ts";
import { type Fields, mergeFields } from "../record/fields.ts";
import type { ChildBindings } from "../record/plain-call.ts";
import { Encoded } from "./encoded.ts";
import { type ErrorKeys, type FieldPlacer, JsonWriter } from "./json-value.ts";

/** Larger fields are not kept. They may also have met the limits, which the call's own fields share with them. */
const MAX_BYTES = 4096;
const [ZERO, NINE, UNDERSCORE] = [0x30, 0x39, 0x5f];

/** The bytes of a child's fields, as one renderer writes them. */
class Kept extends Encoded {
  readonly owner: ChildFields;

  constructor(owner: ChildFields) {
    super();
    this.owner = owner;
  }
}

/**
 * Writes a child logger's fields with a call's own on top. Where the two cannot affect each other, the child's are
 * encoded at its first record and copied after that, and no merged object is made.
 */
export class ChildFields {
  readonly #placer: FieldPlacer;
  readonly #errorKeys: ErrorKeys;

  constructor(placer: FieldPlacer, errorKeys: ErrorKeys) {
    this.#placer = placer;
    this.#errorKeys = errorKeys;
  }

  write(bound: ChildBindings, own: Fields | undefined, out: ByteBuffer): void {
    let rest = own;
    if ((own !== undefined && !canFollow(bound.fields, own)) || !this.#writeKept(bound, out)) {
      rest = own === undefined ? bound.fields : mergeFields(bound.fields, own);
    }
    if (rest !== undefined) new JsonWriter(out, this.#errorKeys).fields(rest, this.#placer);
  }

  /** False, with nothing written, if these fields cannot be kept. */
  #writeKept(bound: ChildBindings, out: ByteBuffer): boolean {
    const known = bound.rendered as Kept | null | undefined;
    if (known === null) return false;
    if (known?.owner === this) {
      known.writeTo(out);
      return true;
    }
    bound.rendered = null;
    if (!this.#standAlone(bound.fields)) return false;
    const start = out.length;
    new JsonWriter(out, this.#errorKeys).fields(bound.fields, this.#placer);
    if (out.length - start > MAX_BYTES) {
      out.length = start;
      return false;
    }
    const kept = new Kept(this);
    kept.readFrom(out, start);
    bound.rendered = kept;
    return true;
  }

  /** Whether no value can change, and no key is renamed or could be what another is renamed to. */
  #standAlone(fields: Fields): boolean {
    const { keys } = this.#placer;
    let previous = keys.start;
    for (const name in fields) {
      const value = fields[name];
      const key = keys.after(previous, name);
      if (key === undefined || key.special || name.charCodeAt(0) === UNDERSCORE) return false;
      if (typeof value === "object" ? value !== null : typeof value === "function") return false;
      previous = key;
    }
    return true;
  }
}

/** Whether merging would put all of `own` after `bound`. An object lists keys that are integers first. */
function canFollow(bound: Fields, own: Fields): boolean {
  for (const name in own) {
    const first = name.charCodeAt(0);
    if (name in bound || (first >= ZERO && first <= NINE)) return false;
  }
  return true;
}

import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { Fields } from "../record/fields.ts";
import { Encoded } from "./encoded.ts";

/**
 * One in this many sets of fields is examined, which costs as much as writing it several times. So a child that logs all
 * day is soon found, and one that lives for a request seldom pays. A prime cannot fall in step with a program's pattern.
 */
const SAMPLING = 251;
const MAX_BYTES = 4096;

/** The bytes of fields that can never change, such as those bound to a child logger or a context. */
export class BoundFields {
  readonly #known = new WeakMap<Fields, Encoded>();
  #untilSample = SAMPLING;

  get(fields: Fields): Encoded | undefined {
    return this.#known.get(fields);
  }

  /** Tells of fields that have just been written to `out`, from `start` on. */
  offer(fields: Fields, out: ByteBuffer, start: number): void {
    if (--this.#untilSample > 0) return;
    this.#untilSample = SAMPLING;
    if (out.length - start > MAX_BYTES || !isConstant(fields)) return;
    const bytes = new Encoded();
    bytes.readFrom(out, start);
    this.#known.set(fields, bytes);
  }
}

function isConstant(fields: Fields): boolean {
  const isFixed = (property: PropertyDescriptor): boolean =>
    "value" in property && Object(property.value) !== property.value;
  try {
    return Object.isFrozen(fields) && Object.values(Object.getOwnPropertyDescriptors(fields)).every(isFixed);
  } catch {
    return false;
  }
}

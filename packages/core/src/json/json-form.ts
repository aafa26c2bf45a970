import { extraKeys } from "../record/errors.ts";
import { read } from "../record/fields.ts";
import { showValue } from "../render/text-renderer.ts";
import { isComposedText } from "../values/composed-text.ts";
import { isMap, isSet } from "../values/kinds.ts";
import { MAX_STRING } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { bytesOf, functionText, hex } from "../values/value-helpers.ts";

/** A list of `size` items, of which `items` may hold only as many as the limits let through. */
export class Items {
  readonly items: ArrayLike<unknown>;
  readonly size: number;

  constructor(items: ArrayLike<unknown>, size: number) {
    this.items = items;
    this.size = size;
  }
}

/**
 * What is written in place of an object that is not a plain object, an array or an error. The object itself means that
 * its properties are written. `budget` is the number of values for which the record still has room.
 */
export function jsonForm(value: object, budget: number): unknown {
  if (typeof value === "function") return functionText(value);
  const summary = summarizeNetworkObject(value);
  if (summary !== undefined) return summary;
  const bytes = bytesOf(value);
  if (bytes && (value instanceof Uint8Array || !(Symbol.iterator in value))) return hex(bytes, MAX_STRING / 4);
  const { toJSON } = value as { toJSON?: unknown };
  const form: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
  if (form !== value) return form;
  if (bytes) return new Items(value as unknown[], (value as unknown[]).length);
  if (isMap(value) || isSet(value)) return collectionForm(value, budget);
  if (value instanceof RegExp || isComposedText(value)) return showValue(value);
  return value instanceof String || value instanceof Number || value instanceof Boolean ? value.valueOf() : value;
}

/** A Map whose keys are all strings is an object; any other is a list of pairs. */
function collectionForm(collection: Map<unknown, unknown> | Set<unknown>, budget: number): unknown {
  const items: unknown[] = [];
  for (const item of collection) if (items.push(item) > budget) break;
  const pairs = items as [unknown, unknown][];
  const named =
    isMap(collection) && items.length === collection.size && pairs.every(([key]) => typeof key === "string");
  return named ? Object.fromEntries(pairs) : new Items(items, collection.size);
}

/** The names and values of what is written of an error, in turns. */
export function partsOf(error: Error): unknown[] {
  let parts: unknown[];
  try {
    // By name, they are read several times faster than by `read`.
    parts = ["name", error.name, "message", error.message, "stack", error.stack];
  } catch {
    parts = ["name", "message", "stack"].flatMap((key) => [key, read(error, key)]);
  }
  for (const key of extraKeys(error)) parts.push(key, read(error, key));
  if ("errors" in error) parts.push("errors", read(error, "errors"));
  if ("cause" in error) parts.push("cause", read(error, "cause"));
  return parts;
}

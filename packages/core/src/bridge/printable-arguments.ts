import { redactArguments } from "../process/active-redaction.ts";
import { isError } from "../record/errors.ts";
import { isProxy } from "../values/kinds.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { ownValue } from "../values/value-helpers.ts";
import { INSPECT_CUSTOM } from "./printed-form.ts";

/** The deepest level that util.format prints, with %o, and the most values that are looked at in one call. */
const DEPTH = 4;
const MAX_VALUES = 1000;
/** The items of an array that it prints. */
const MAX_ITEMS = 100;

/**
 * A call's arguments, ready to become text: requests, responses and sockets are summarised, and the redaction of the
 * sink, or else of the configuration, is applied. An argument that needs neither is left as it is.
 */
export function printableArguments(args: readonly unknown[], sink?: object): readonly unknown[] {
  let budget = MAX_VALUES;
  const summarised = (value: unknown, level: number): unknown => {
    if (typeof value !== "object" || value === null || level > DEPTH || budget-- <= 0 || isProxy(value)) return value;
    const summary = summarizeNetworkObject(value);
    if (summary !== undefined) return summary;
    // A copy would lack the private fields that these methods may need.
    if (ArrayBuffer.isView(value) || INSPECT_CUSTOM in value) return value;
    let copy: object | undefined;
    for (const key of keysOf(value)) {
      const member = ownValue(value, key);
      const shown = summarised(member, level + 1);
      if (Object.is(shown, member)) continue;
      copy ??= shallowCopy(value);
      Object.defineProperty(copy, key, { value: shown });
    }
    return copy ?? value;
  };
  return redactArguments(
    args.map((argument) => summarised(argument, 0)),
    sink,
  );
}

function keysOf(value: object): string[] {
  // Listing all the keys of a long array would cost far more than printing its start.
  if (Array.isArray(value)) return Array.from({ length: Math.min(value.length, MAX_ITEMS) }, (_, index) => `${index}`);
  return isError(value) ? [...Object.keys(value), "cause"] : Object.keys(value);
}

/** An object that util.inspect prints as it does the original. */
function shallowCopy(original: object): object {
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(original);
  // An error's stack may be an accessor that works only on that error.
  if (isError(original)) properties.stack = { value: original.stack };
  for (const [key, property] of Object.entries(properties)) property.configurable = key !== "length";
  const blank = Array.isArray(original) ? [] : isError(original) ? new Error() : {};
  return Object.defineProperties(Object.setPrototypeOf(blank, Object.getPrototypeOf(original)), properties);
}

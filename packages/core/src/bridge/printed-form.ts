// What JSON.stringify and util.inspect ask of a value before they print it.

import type { InspectOptions } from "node:util";
import { GETTER } from "../values/safe-read.ts";

export const INSPECT_CUSTOM: unique symbol = Symbol.for("nodejs.util.inspect.custom");

let util: typeof import("node:util") | undefined;

export function nodeUtil(): typeof import("node:util") {
  util ??= process.getBuiltinModule("node:util");
  return util;
}

/** The options that console.log prints by, which the application may have changed. */
export const inspectLimits = (): Required<InspectOptions> =>
  nodeUtil().inspect.defaultOptions as Required<InspectOptions>;

/** The result of the object's `toJSON`, or else the object. */
export function jsonForm(value: object): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

/** The result of the object's `inspect.custom`, or else the object. `depth` is the number of levels left. */
export function inspectForm(value: object, depth: number): unknown {
  const custom = (value as { [INSPECT_CUSTOM]?: unknown })[INSPECT_CUSTOM];
  if (typeof custom !== "function" || !inspectLimits().customInspect) return value;
  const options = { ...inspectLimits(), depth, colors: false, stylize: (text: string) => text };
  return custom.call(value, depth, options, nodeUtil().inspect);
}

export const inspectText = (value: unknown, depth: number): string =>
  nodeUtil().inspect(value, { depth, colors: false });

/** An own property as util.inspect shows it: a getter is named, and not run. */
export function shownByInspect(object: object, key: string): unknown {
  const property = Object.getOwnPropertyDescriptor(object, key);
  return property?.get === undefined ? property?.value : GETTER;
}

import { isError } from "@logweave/core/bridge";
import { type Info, SPLAT } from "../library/types.ts";
import type { StockLine } from "./stock-formats.ts";

/** What is known of a call before its formats run, and what is found out while they do. */
export interface OriginalCall {
  readonly message: unknown;
  readonly hadTimestamp: boolean;
  /** The Error that was logged alone, as the message, or after it. */
  readonly error: Error | undefined;
  /** Formats such as colorize() change an Error's message in place. */
  readonly errorMessage: string;
  /** The properties that winston, or the errors() format, takes from that Error into the call. */
  readonly errorKeys: readonly string[];
  /** Whether there is such an Error, or one among the fields. */
  readonly holdsErrors: boolean;
  /** Whether the application's own code has looked at the call. It is found out only if the call holds Errors. */
  mayBeMasked: boolean;
  /** All of it has been searched, and it has no getter. */
  readonly isPlainData: boolean;
  stockLine?: StockLine;
}

/** Values of one call that are searched. */
const MAX_VALUES = 200;
const INSPECT_CUSTOM = Symbol.for("nodejs.util.inspect.custom");
const NONE: readonly string[] = [];

const UNSEARCHED = { errors: [], isPlainData: false };

/** A call below every threshold is not searched, since only a format that changes its level can give it a record. */
export function noteOriginal(info: Info, defaultMeta: object | null | undefined, isWanted: boolean): OriginalCall {
  const { errors, isPlainData } = isWanted ? search(info) : UNSEARCHED;
  const message = isPlainData ? info.message : Object.getOwnPropertyDescriptor(info, "message")?.value;
  const splat = Array.isArray(info[SPLAT]) ? info[SPLAT] : undefined;
  const error = isError(info) ? info : isError(message) ? message : splat?.find(isError);
  const belongs = (key: string) => key !== "level" && key !== "message" && !(defaultMeta && key in defaultMeta);
  return {
    message,
    hadTimestamp: "timestamp" in info,
    error,
    errorMessage: messageOf(error),
    errorKeys: error === undefined ? NONE : Object.keys(error).filter(belongs),
    holdsErrors: error !== undefined || errors.length > 0,
    // Such an error has its own say in what is shown of it.
    mayBeMasked: error !== undefined && ("toJSON" in error || INSPECT_CUSTOM in error),
    isPlainData: isPlainData && !isError(info),
    stockLine: undefined,
  };
}

/** Finds the Errors among the fields, each with the keys that lead to it. Getters are not run. */
export function search(info: Info): { errors: [path: string[], error: Error][]; isPlainData: boolean } {
  const errors: [string[], Error][] = [];
  const objects: [string[], object][] = [[[], info]];
  let budget = MAX_VALUES;
  let isPlainData = true;
  for (const [path, object] of objects) {
    const isLong = (Array.isArray(object) && object.length > budget) || ArrayBuffer.isView(object);
    if (isLong) isPlainData = false;
    for (const key of isLong ? NONE : Object.keys(object)) {
      if (budget-- === 0) return { errors, isPlainData: false };
      const { value, get } = Object.getOwnPropertyDescriptor(object, key) ?? {};
      if (get !== undefined) isPlainData = false;
      if (typeof value !== "object" || value === null) continue;
      if (isError(value)) errors.push([[...path, key], value]);
      else if (!("toJSON" in value)) objects.push([[...path, key], value]);
    }
  }
  return { errors, isPlainData };
}

/** Undefined if its getter throws. */
export function propertyOf(error: Error | undefined, key: string): unknown {
  try {
    return error && Reflect.get(error, key);
  } catch {
    return undefined;
  }
}

export function messageOf(error: Error | undefined): string {
  const message = propertyOf(error, "message");
  return typeof message === "string" ? message : "";
}

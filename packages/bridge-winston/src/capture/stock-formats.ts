import type { Fields } from "@logweave/core";
import { copyAsPrinted, isPlainObject, patch } from "@logweave/core/bridge";
import { type Format, type Formatted, type Info, MESSAGE } from "../library/types.ts";
import { type OriginalCall, ownValue } from "./errors.ts";
import { FormatReads } from "./format-reads.ts";

/** The formats of winston's that look at a call and mask nothing, by their names in `winston.format`. */
export const STOCK_FORMATS: readonly string[] = [
  ...["json", "simple", "prettyPrint", "logstash", "cli"],
  ...["errors", "splat", "label", "metadata", "align", "padLevels", "colorize", "uncolorize"],
];

const patched = new WeakSet<object>();
let active: { readonly call: OriginalCall; readonly access?: FormatReads } | undefined;

/** Runs a format, and notes in the call what winston's own formats have printed, and what the others have read. */
export function runWatched(format: Format, info: Info, call: OriginalCall): Formatted {
  const outer = active;
  const access = call.holdsErrors ? new FormatReads() : undefined;
  active = { call, access };
  access?.start(info);
  try {
    const result = format.transform(info, format.options);
    if (access && result !== access.info) access.accessed = true;
    return result;
  } finally {
    access?.stop();
    if (access?.accessed) call.mayBeMasked = true;
    active = outer;
  }
}

/** Has the format that this factory makes report to {@link runWatched}. Returns the undo. */
export function watchStockFormat(name: string, factory: unknown): () => void {
  if (typeof factory !== "function") return () => {};
  // splat() alone does not export its class.
  const prototype: Format | undefined =
    name === "splat" ? Object.getPrototypeOf(factory() ?? {}) : Reflect.get(factory, "Format")?.prototype;
  if (typeof prototype?.transform !== "function" || patched.has(prototype)) return () => {};
  patched.add(prototype);
  const reporting = (transform: Format["transform"]) =>
    function (this: Format, info: Info, options: Format["options"]): Formatted {
      // With these options, the application decides what the line shows.
      const isCustom = options?.replacer || options?.depth || options?.maximumDepth || options?.maximumBreadth;
      if (isCustom || active === undefined) return transform.call(this, info, options);
      const access = active.access?.info === info ? active.access : undefined;
      access?.stop();
      const result = transform.call(this, info, options);
      const isLine = result && (name === "json" || name === "simple" || name === "prettyPrint");
      if (isLine) active.call.stockLines.push({ line: result[MESSAGE], values: valuesOf(name, result) as Fields });
      if (result) access?.start(result);
      return result;
    };
  const undo = patch(prototype, "transform", reporting);
  return () => void (patched.delete(prototype) && undo());
}

/** What a line shows, where that is quicker to copy than to parse, or cannot be parsed. */
function valuesOf(format: string, info: Info): unknown {
  if (format === "prettyPrint") return copyAsPrinted({ ...info }, { printer: "inspect", depth: null });
  return format === "json" || (typeof info.message === "string" && !("splat" in info)) ? jsonCopy(info, 0) : undefined;
}

/** A copy of a value that JSON prints just as it is. Undefined for any other. */
function jsonCopy(value: unknown, depth: number): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null || Number.isFinite(value)) return value;
  if (!isPlainObject(value) || "toJSON" in value || depth > 2) return undefined;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    if (key === "__proto__") return undefined;
    copy[key] = jsonCopy(ownValue(value, key), depth + 1);
    if (copy[key] === undefined) return undefined;
  }
  return copy;
}

import type { Fields } from "@logweave/core";
import { copyAsPrinted, patch } from "@logweave/core/bridge";
import { type Format, type Formatted, type Info, MESSAGE } from "../library/types.ts";
import { runUnwatched } from "./format-access.ts";

/** The formats of winston's that look at a call and mask nothing, by their names in `winston.format`. */
export const STOCK_FORMATS: readonly string[] = [
  ...["json", "simple", "prettyPrint", "logstash", "cli"],
  ...["errors", "splat", "label", "metadata", "align", "padLevels", "colorize", "uncolorize"],
];

/** A line of one of winston's own formats, and what it shows. It then needs no parsing. */
export interface StockLine {
  readonly line: unknown;
  readonly values: Fields;
}

/** A call whose formats are running. */
interface Listener {
  /** It has no getter, which a copy would run a second time. */
  readonly isPlainData: boolean;
  stockLine?: StockLine;
}

const MAX_DEPTH = 8;
const patched = new WeakSet<object>();
let listener: Listener | undefined;

/** Runs a format, and notes the last line that json(), simple() or prettyPrint() makes in it. */
export function notingStockLine(call: Listener, run: () => Formatted): Formatted {
  const outer = listener;
  listener = call;
  try {
    return run();
  } finally {
    listener = outer;
  }
}

/** Hooks the format that this factory makes. Returns the undo. */
export function watchStockFormat(name: string, factory: unknown): () => void {
  if (typeof factory !== "function") return () => {};
  // splat() alone does not export its class.
  const prototype: Format | undefined =
    name === "splat" ? Object.getPrototypeOf(factory() ?? {}) : Reflect.get(factory, "Format")?.prototype;
  if (typeof prototype?.transform !== "function" || patched.has(prototype)) return () => {};
  patched.add(prototype);
  const hook = (transform: Format["transform"]) =>
    function (this: Format, info: Info, options: Format["options"]): Formatted {
      // With these options, the application decides what the line shows.
      const isCustom = options?.replacer || options?.depth || options?.maximumDepth || options?.maximumBreadth;
      if (isCustom || listener === undefined) return transform.call(this, info, options);
      const call = listener;
      return runUnwatched(info, () => {
        const result = transform.call(this, info, options);
        const values = result && valuesOf(name, result, call);
        if (values) call.stockLine = { line: result[MESSAGE], values: values as Fields };
        return result;
      });
    };
  const undo = patch(prototype, "transform", hook);
  return () => {
    patched.delete(prototype);
    undo();
  };
}

function valuesOf(format: string, info: Info, { isPlainData }: Listener): unknown {
  if (format === "prettyPrint") return copyAsPrinted({ ...info }, { printer: "inspect", depth: null });
  const isJson = format === "json" || (format === "simple" && typeof info.message === "string" && !("splat" in info));
  return isJson && isPlainData ? jsonCopy(info, 0) : undefined;
}

/** A copy of a value that JSON prints just as it is. Undefined for any other. */
function jsonCopy(value: unknown, depth: number): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null || Number.isFinite(value)) return value;
  if (typeof value !== "object" || depth > MAX_DEPTH || "toJSON" in value) return undefined;
  if (Array.isArray(value)) {
    const items = Array.from(value, (item) => jsonCopy(item, depth + 1));
    return items.includes(undefined) ? undefined : items;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const member = jsonCopy((value as Fields)[key], depth + 1);
    if (member === undefined || key === "__proto__") return undefined;
    copy[key] = member;
  }
  return copy;
}

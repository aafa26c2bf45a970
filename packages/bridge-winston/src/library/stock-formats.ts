import { patch } from "@logweave/core/bridge";
import { withoutColour } from "@logweave/core/internal";
import { type Format, type Info, MESSAGE } from "./shapes.ts";

// `combine` hides its parts, so the only way to learn that json() or simple() made a line is to see them at work.

/** Options of json() that change how a line looks, but not what is in it. */
const HARMLESS = new Set(["space", "deterministic", "bigint", "circularValue"]);
const watched = new WeakSet<object>();
let latest: unknown;

/** Watches the format that this factory (`format.json` or `format.simple`) makes, and returns the undo. */
export function watchFormat(factory: unknown): () => void {
  const prototype = prototypeOf(factory);
  if (prototype === undefined || watched.has(prototype)) return () => {};
  watched.add(prototype);
  const undo = patch(
    prototype,
    "transform",
    (transform) =>
      function (this: Format, info: Info, options: Format["options"]) {
        const result = transform.call(this, info, options);
        latest = result && isHarmless(options) ? result[MESSAGE] : undefined;
        return result;
      },
  );
  return () => {
    watched.delete(prototype);
    latest = undefined;
    undo();
  };
}

/** Watches `format.printf`: a template's line is never a stock one, even if it happens to be the same. */
export function watchTemplates(factory: unknown): () => void {
  const prototype = prototypeOf(factory);
  if (prototype === undefined) return () => {};
  return patch(
    prototype,
    "transform",
    (transform) =>
      function (this: Format, info: Info, options: unknown) {
        const result = transform.call(this, info, options);
        latest = undefined;
        return result;
      },
  );
}

function prototypeOf(factory: unknown): Format | undefined {
  const prototype = (factory as { Format?: { prototype?: Format } } | undefined)?.Format?.prototype;
  return typeof prototype?.transform === "function" ? prototype : undefined;
}

/** Whether this is json() or simple() alone: it makes the line, and changes and hides nothing. */
export function isStock(format: Format): boolean {
  return (
    watched.has(Object.getPrototypeOf(format)) && !Object.hasOwn(format, "transform") && isHarmless(format.options)
  );
}

/** Whether json() or simple() has just made this line, which nothing has changed since but for colour and padding. */
export function isStockLine(line: string): boolean {
  return line === latest || (typeof latest === "string" && withoutColour(line).trim() === withoutColour(latest).trim());
}

function isHarmless(options: Format["options"]): boolean {
  for (const key in options) if (!HARMLESS.has(key) && options[key] !== undefined) return false;
  return true;
}

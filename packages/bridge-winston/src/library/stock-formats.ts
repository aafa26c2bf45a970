import { patch } from "@logweave/core/bridge";
import { withoutColour } from "@logweave/core/internal";
import { runStock } from "./reading.ts";
import { type Format, type Info, MESSAGE } from "./shapes.ts";

// `combine` hides its parts, so the only way to learn that json() or simple() made a line is to see them at work.

/** Options of json() that change how a line looks, but not what is in it. */
const HARMLESS = new Set(["space", "deterministic", "bigint", "circularValue"]);
const watched = new WeakMap<object, string>();
let latest: unknown;

/** The formats of winston's that look at a call, by their names in `winston.format`. */
export const STOCK_FORMATS: readonly string[] = [
  ...["json", "simple", "printf", "prettyPrint", "logstash", "cli"],
  ...["errors", "splat", "label", "metadata", "align", "padLevels", "colorize", "uncolorize"],
];

/** Watches the format that this factory makes, and returns the undo. */
export function watchFormat(name: string, factory: unknown): () => void {
  const prototype = prototypeOf(name, factory);
  if (prototype === undefined || watched.has(prototype)) return () => {};
  watched.set(prototype, name);
  const plain = isPlain(name);
  const undo = patch(
    prototype,
    "transform",
    (transform) =>
      function (this: Format, info: Info, options: Format["options"]) {
        // A template, a replacer or a depth is the application's say in what the line shows.
        const stock = plain ? isHarmless(options) : name !== "printf" && !options?.depth;
        const run = () => {
          const result = transform.call(this, info, options);
          // A template's line is never a stock one, even if it happens to be the same.
          if (plain || !stock) latest = result && stock ? result[MESSAGE] : undefined;
          return result;
        };
        return stock ? runStock(info, run) : run();
      },
  );
  return () => {
    watched.delete(prototype);
    latest = undefined;
    undo();
  };
}

const isPlain = (name: string | undefined): boolean => name === "json" || name === "simple";

function prototypeOf(name: string, factory: unknown): Format | undefined {
  if (typeof factory !== "function") return undefined;
  // splat() alone does not export its class.
  const prototype =
    name === "splat" ? Object.getPrototypeOf(factory() ?? {}) : Reflect.get(factory, "Format")?.prototype;
  return typeof prototype?.transform === "function" ? prototype : undefined;
}

/** Whether this is json() or simple() alone: it makes the line, and changes and hides nothing. */
export function isStock(format: Format): boolean {
  return (
    isPlain(watched.get(Object.getPrototypeOf(format))) &&
    !Object.hasOwn(format, "transform") &&
    isHarmless(format.options)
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

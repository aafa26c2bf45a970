// An Error's message is not enumerable, so a format that masks text can miss it while winston prints `{}`. A record may
// add that message only if no format of the application's has looked at the call. `combine` hides its parts, so this
// file watches them at work: while a call that holds an Error is in any format but winston's own, accessors stand in
// for its text and objects. The first access removes them.

import { patch } from "@logweave/core/bridge";
import { type Format, type Formatted, type Info, MESSAGE } from "../library/types.ts";

/** The formats of winston's that look at a call and mask nothing, by their names in `winston.format`. */
export const STOCK_FORMATS: readonly string[] = [
  ...["json", "simple", "prettyPrint", "logstash", "cli"],
  ...["errors", "splat", "label", "metadata", "align", "padLevels", "colorize", "uncolorize"],
];

/** The line that prettyPrint() has made of a call. It shows all of it, but cannot be parsed. */
export const prettyLines: WeakMap<Info, unknown> = new WeakMap();

const patched = new WeakSet<object>();
let active: Watch | undefined;

/** Runs a format, and sets `mayBeMasked` if the application's code reads the call, or replaces it or its line. */
export function runWatched(format: Format, info: Info, call: { mayBeMasked: boolean }): Formatted {
  const [outer, watch] = [active, new Watch()];
  active = watch;
  watch.start(info);
  try {
    const result = format.transform(info, format.options);
    if (result !== watch.info) watch.accessed = true;
    return result;
  } finally {
    watch.stop();
    call.mayBeMasked ||= watch.accessed;
    active = outer;
  }
}

/** Has the format that this factory makes run unwatched. Returns the undo. */
export function watchStockFormat(name: string, factory: unknown): () => void {
  if (typeof factory !== "function") return () => {};
  // splat() alone does not export its class.
  const prototype: Format | undefined =
    name === "splat" ? Object.getPrototypeOf(factory() ?? {}) : Reflect.get(factory, "Format")?.prototype;
  if (typeof prototype?.transform !== "function" || patched.has(prototype)) return () => {};
  patched.add(prototype);
  const unwatched = (transform: Format["transform"]) =>
    function (this: Format, info: Info, options: Format["options"]): Formatted {
      // With these options, the application decides what the line shows.
      if (options?.replacer || options?.depth || options?.maximumDepth) return transform.call(this, info, options);
      const watch = active?.info === info ? active : undefined;
      watch?.stop();
      const result = transform.call(this, info, options);
      if (result && name === "prettyPrint") prettyLines.set(result, result[MESSAGE]);
      if (result) watch?.start(result);
      return result;
    };
  const undo = patch(prototype, "transform", unwatched);
  return () => void (patched.delete(prototype) && undo());
}

class Watch {
  /** The object that has the accessors. */
  info: Info | undefined;
  #line: unknown;
  readonly #undos: (() => void)[] = [];
  accessed = false;

  start(info: Info): void {
    if (!Object.isExtensible(info)) this.accessed = true;
    if (this.accessed) return;
    this.info = info;
    this.#line = info[MESSAGE];
    // A format that walks the keys of an Error may find nothing there but the level.
    const bare = !Object.prototype.propertyIsEnumerable.call(info, "message");
    for (const key of Reflect.ownKeys(info)) {
      const own = Object.getOwnPropertyDescriptor(info, key) as PropertyDescriptor;
      const isText = key === "message" || key === MESSAGE || (key === "stack" && own.enumerable);
      if (isText || (bare && key === "level") || (typeof own.value === "object" && own.value !== null)) {
        this.#watchProperty(info, key, own);
      }
    }
    // util.inspect and deep cloners ask for the tag first, and so never meet an accessor.
    if (!Object.hasOwn(info, Symbol.toStringTag)) this.#watchProperty(info, Symbol.toStringTag);
    if (!("message" in info)) this.#watchMissingMessage(info);
    else if (!Object.hasOwn(info, "message")) this.#watchProperty(info, "message");
  }

  stop(): void {
    const { info } = this;
    this.info = undefined;
    for (const undo of this.#undos.splice(0)) undo();
    if (info !== undefined && info[MESSAGE] !== this.#line) this.accessed = true;
  }

  #touch(): void {
    this.accessed = true;
    this.stop();
  }

  #watchProperty(info: Info, key: string | symbol, own?: PropertyDescriptor): void {
    const get = (): unknown => {
      this.#touch();
      return own ? own.value : Reflect.get(Object.getPrototypeOf(info) ?? {}, key, info);
    };
    const set = (value: unknown): void => {
      this.#touch();
      if (Object.getOwnPropertyDescriptor(info, key)?.set !== set) Reflect.set(info, key, value);
    };
    if ((own && !own.writable) || !Reflect.defineProperty(info, key, { get, set, configurable: true })) {
      this.accessed = true;
      return;
    }
    this.#undos.push(() => {
      if (Object.getOwnPropertyDescriptor(info, key)?.get !== get) this.accessed = true;
      else if (own) Reflect.defineProperty(info, key, own);
      else Reflect.deleteProperty(info, key);
    });
  }

  /** A transport's copy of an Error has no message, and an accessor would make `"message" in info` true. */
  #watchMissingMessage(info: Info): void {
    const prototype = Object.getPrototypeOf(info);
    const get = (target: object, key: PropertyKey, receiver: unknown): unknown => {
      if (key === "message") this.#touch();
      return Reflect.get(target, key, receiver);
    };
    Object.setPrototypeOf(info, new Proxy(Object.create(prototype), { get }));
    this.#undos.push(() => Reflect.setPrototypeOf(info, prototype));
  }
}

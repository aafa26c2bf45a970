// An Error's message is not enumerable, so a format that masks text can miss it while winston prints `{}`. A record may
// add that message only if no format of the application's has looked at the call. `combine` hides its parts, so this
// file watches them at work: while a call that holds an Error is in any format but winston's own, accessors stand in
// for its text and objects. The first access removes them.

import { type Info, MESSAGE } from "../library/types.ts";

/** Notes whether a format of the application's has read one call's text or objects. */
export class FormatReads {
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

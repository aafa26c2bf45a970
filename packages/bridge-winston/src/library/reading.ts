import { isError } from "@logweave/core/internal";
import { type Format, type Info, MESSAGE } from "./shapes.ts";

// `combine` hides its parts, and no format may run twice. So to learn whether one of the application's could be
// masking a call, accessors stand in for the call's text and objects whenever no format of winston's own has it.
// The first touch takes them away again.

/** What formats of the application's have done with one call. */
export interface Reading {
  /** One of them has looked at the call's text or objects, or has replaced the call or its line. */
  read: boolean;
  /** The message that the last of those gave to an Error that was logged alone. */
  approved?: string;
  /** The call began as an Error logged alone. */
  alone?: boolean;
}

type Result = ReturnType<Format["transform"]>;

let active: Watch | undefined;

/** Runs a format, and notes in `reading`, if there is one, what its parts did. */
export function runFormat(format: Format, info: Info, reading: Reading | undefined): Result {
  if (reading === undefined) return format.transform(info, format.options);
  reading.alone ||= isError(info);
  const [outer, watch] = [active, new Watch(reading.alone)];
  const message = isError(info) ? String(info.message) : undefined;
  let result: Result;
  active = watch;
  watch.arm(info);
  try {
    result = format.transform(info, format.options);
  } finally {
    if (result !== watch.info) watch.read = true;
    watch.disarm();
    active = outer;
  }
  if (!watch.read) return result;
  const rewritten = message !== undefined && (watch.assigned || !String(info.message).includes(message));
  reading.read = true;
  reading.approved = rewritten && result === info ? String(info.message) : undefined;
  return result;
}

/** Runs a format of winston's own, whose reading counts for nothing. */
export function runStock(info: Info, run: () => Result): Result {
  const watch = active?.info === info ? active : undefined;
  watch?.disarm();
  const result = run();
  if (result) watch?.arm(result);
  return result;
}

class Watch {
  /** The object that has the accessors. */
  info: Info | undefined;
  read = false;
  /** The message has been assigned to. */
  assigned = false;
  #line: unknown;
  readonly #undos: (() => void)[] = [];
  readonly #alone: boolean;

  constructor(alone: boolean) {
    this.#alone = alone;
  }

  arm(info: Info): void {
    if (this.read) return;
    this.info = info;
    this.#line = info[MESSAGE];
    // A format that walks the keys of an Error may find nothing there but the level.
    const bare = !Object.prototype.propertyIsEnumerable.call(info, "message");
    for (const key of Reflect.ownKeys(info)) {
      const own = Object.getOwnPropertyDescriptor(info, key) as PropertyDescriptor;
      if (key === "stack" && !own.enumerable) continue;
      const text = key === "message" || key === "stack" || key === MESSAGE || (bare && key === "level");
      if (text || (typeof own.value === "object" && own.value !== null)) this.#standIn(info, key, own);
    }
    // A transport's copy of such an Error has lost its message.
    if (this.#alone && !Object.hasOwn(info, "message")) this.#standIn(info, "message", undefined);
    // util.inspect and deep cloners ask for this first, and so never meet an accessor.
    if (!Object.hasOwn(info, Symbol.toStringTag)) this.#standIn(info, Symbol.toStringTag, undefined);
  }

  disarm(): void {
    const { info } = this;
    this.info = undefined;
    for (const undo of this.#undos.splice(0)) undo();
    if (info !== undefined && info[MESSAGE] !== this.#line) this.read = true;
  }

  #standIn(info: Info, key: string | symbol, own: PropertyDescriptor | undefined): void {
    const watch = this;
    const enumerable = own?.enumerable ?? true;
    const accessor = {
      get(): unknown {
        watch.read = true;
        // It stays, to see whether an Error's message is assigned next.
        if (key !== "message" || own?.enumerable !== false) watch.disarm();
        return own ? own.value : Reflect.get(Object.getPrototypeOf(info) ?? {}, key, info);
      },
      set(this: object, value: unknown): void {
        watch.read = true;
        watch.assigned ||= key === "message";
        watch.disarm();
        Reflect.defineProperty(this, key, { value, enumerable, writable: true, configurable: true });
      },
    };
    if (
      own?.writable === false ||
      own?.get ||
      !Reflect.defineProperty(info, key, { ...accessor, configurable: true })
    ) {
      this.read = true;
      return;
    }
    this.#undos.push(() => {
      if (Object.getOwnPropertyDescriptor(info, key)?.get !== accessor.get) this.read = true;
      else if (own) Reflect.defineProperty(info, key, own);
      else Reflect.deleteProperty(info, key);
    });
  }
}

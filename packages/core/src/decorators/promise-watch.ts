// A promise does not tell whether it has a handler, and adding one to see how it settles changes the answer. V8's
// promise hook does tell, from the moment that it is on. It slows every promise, so it is on only while it is needed.
import { host } from "../process/host.ts";

/** What is known of a promise that was made inside a watched call. */
interface Life {
  /** How many watched calls had begun by then. */
  readonly born: number;
  handled: boolean;
  onHandled?: () => void;
}

const lives = new WeakMap<object, Life>();
let begun = 0;
/** Watched calls on the stack. */
let running = 0;
/** Those, and the promises that are waited for. */
let holds = 0;
let blind = false;
let stop: (() => void) | undefined;
let stopping = false;

function onInit(promise: object, parent: object | undefined): void {
  if (blind) return;
  if (running > 0) lives.set(promise, { born: begun, handled: false });
  // `then`, `await` and Promise.all each make a promise whose parent is the one that they handle.
  const life = parent && lives.get(parent);
  if (life === undefined || life.handled) return;
  life.handled = true;
  life.onHandled?.();
}

/** False where there is no such hook, as in a browser. */
function hold(): boolean {
  try {
    stop ??= host()?.getBuiltinModule("node:v8").promiseHooks.onInit(onInit) as (() => void) | undefined;
  } catch {
    // Other runtimes have the module without the hook.
  }
  holds++;
  return stop !== undefined;
}

/** The hook outlasts the turn, in which a rejection may still be handled, and in which more calls are likely. */
function release(): void {
  if (--holds > 0 || stop === undefined || stopping) return;
  stopping = true;
  host()
    ?.getBuiltinModule("node:timers")
    .setImmediate(() => {
      stopping = false;
      if (holds > 0) return;
      stop?.();
      stop = undefined;
    })
    .unref();
}

/** Makes a call. `unknown` tells that its result is not a promise made meanwhile, whose handlers have all been seen. */
export function watchCall(call: () => unknown): { result: unknown; unknown: boolean } {
  const hooked = hold();
  const start = ++begun;
  running++;
  try {
    const result = call();
    return { result, unknown: hooked && (lives.get(result as object)?.born ?? 0) < start };
  } finally {
    running--;
    release();
  }
}

/** Like `then`, but it does not count as one of the application's handlers. */
export function observe(
  promise: Promise<unknown>,
  fulfilled: (value: unknown) => unknown,
  rejected: (reason: unknown) => unknown,
): Promise<unknown> {
  blind = true;
  try {
    const follower = promise.then(fulfilled, rejected);
    // To a decorated call around this one, it is a promise like any other that was made inside.
    if (running > 0) lives.set(follower, { born: begun, handled: false });
    return follower;
  } finally {
    blind = false;
  }
}

/** Calls back if the application has handled a promise from {@link watchCall}, or does so before it is too late. */
export function whenHandled(promise: Promise<unknown>, onHandled: () => void): void {
  const life = lives.get(promise);
  if (life?.handled) onHandled();
  else if (life !== undefined) {
    life.onHandled = onHandled;
    hold();
    observe(promise, release, release);
  }
}

// A promise does not tell whether it has a handler, and adding one to see how it settles changes the answer. V8's
// promise hook does tell, from the moment that it is on. It slows every promise, so it is on only while it is needed.
import { host } from "../process/host.ts";

/** What is known of a promise that was made inside a watched call. */
interface Watched {
  /** How many watched calls had begun by then. */
  readonly madeInCall: number;
  handled: boolean;
  onHandled?: () => void;
}

const watched = new WeakMap<object, Watched>();
let callCount = 0;
/** Watched calls on the stack. */
let running = 0;
/** Those, and the promises that are waited for. */
let holds = 0;
let observing = false;
let stop: (() => void) | undefined;
let stopping = false;

function onInit(promise: object, parent: object | undefined): void {
  if (observing) return;
  if (running > 0) watched.set(promise, { madeInCall: callCount, handled: false });
  // `then`, `await` and Promise.all each make a promise whose parent is the one that they handle.
  const state = parent && watched.get(parent);
  if (state === undefined || state.handled) return;
  state.handled = true;
  state.onHandled?.();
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
  const start = ++callCount;
  running++;
  try {
    const result = call();
    return { result, unknown: hooked && (watched.get(result as object)?.madeInCall ?? 0) < start };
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
  observing = true;
  try {
    const follower = promise.then(fulfilled, rejected);
    // To a decorated call around this one, it is a promise like any other that was made inside.
    if (running > 0) watched.set(follower, { madeInCall: callCount, handled: false });
    return follower;
  } finally {
    observing = false;
  }
}

/** Calls back if the application has handled a promise from {@link watchCall}, or does so before it is too late. */
export function whenHandled(promise: Promise<unknown>, onHandled: () => void): void {
  const state = watched.get(promise);
  if (state?.handled) onHandled();
  else if (state !== undefined) {
    state.onHandled = onHandled;
    hold();
    observe(promise, release, release);
  }
}

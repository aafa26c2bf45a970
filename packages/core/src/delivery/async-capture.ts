import type { AsyncLocalStorage } from "node:async_hooks";
import { shared } from "../process/shared.ts";

// A destination may log from a timer or a promise, long after the sink has returned. If a bridge captured that, the
// sink would hand it to the destination again, without end.

interface Suppression {
  context?: AsyncLocalStorage<boolean>;
}

let state: Suppression | undefined;

function suppression(): Suppression {
  // Released copies of core use this key.
  state ??= shared("aftermath", () => ({}));
  return state;
}

/** Whether the running code was started by a destination during {@link suppressAsyncCapture}. */
export const isAsyncCaptureSuppressed = (): boolean => suppression().context?.getStore() === true;

/**
 * For an outward sink: runs a destination that the application wrote for the library named by `source`. No bridge
 * captures what is logged or printed by the timers and promises that it starts.
 */
export function suppressAsyncCapture(source: string, action: () => void): void {
  const bridges = shared("bridges", () => new Map<string, unknown>());
  // Following a context slows every promise of the process, so it starts only if another bridge could close a loop.
  if (bridges.size > (bridges.has(source) ? 1 : 0)) {
    suppression().context ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
  }
  runWith(true, action);
}

/** Ends {@link suppressAsyncCapture} for an action: a destination's callback, which may lead to the application. */
export const resumeAsyncCapture = (action: () => void): void => runWith(false, action);

function runWith(suppressed: boolean, action: () => void): void {
  const { context } = suppression();
  if (context === undefined) action();
  else context.run(suppressed, action);
}

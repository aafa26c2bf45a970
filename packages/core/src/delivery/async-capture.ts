import type { AsyncLocalStorage } from "node:async_hooks";
import { shared } from "../process/shared.ts";

// A destination may log from a timer or a promise, long after the sink has returned. If a bridge took that in, the
// sink would hand it to the destination again, without end.

let state: { context?: AsyncLocalStorage<boolean> } | undefined;

function aftermath(): { context?: AsyncLocalStorage<boolean> } {
  state ??= shared("aftermath", () => ({}));
  return state;
}

/** Whether the code at work was started by a destination during {@link suppressAsyncCapture}. */
export const isAsyncCaptureSuppressed = (): boolean => aftermath().context?.getStore() === true;

/**
 * Runs a destination that the application wrote for this source's library. Whatever it logs or prints from work that
 * it starts, however late, no bridge captures.
 */
export function suppressAsyncCapture(source: string, action: () => void): void {
  const bridges = shared("bridges", () => new Map<string, unknown>());
  // Following a context slows every promise of the process, so it starts only if another bridge could close a loop.
  if (bridges.size > (bridges.has(source) ? 1 : 0)) {
    aftermath().context ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
  }
  within(true, action);
}

/** Runs a destination's callback to its library, which may go on to call the application. */
export const resumeAsyncCapture = (action: () => void): void => within(false, action);

function within(inside: boolean, action: () => void): void {
  const { context } = aftermath();
  if (context === undefined) action();
  else context.run(inside, action);
}

import { shared } from "../process/shared.ts";

/**
 * One deferred delivery. It stands for the other thread that an asynchronous sink would have in Java: what it does
 * is no part of the logging call that it may happen to interrupt.
 */
export interface DeferredDelivery {
  /** How many deferred deliveries led to this one, each by logging while it was rendered. */
  readonly generation: number;
}

let slot: { current: DeferredDelivery | undefined } | undefined;

function deferredState(): { current: DeferredDelivery | undefined } {
  slot ??= shared("strand", () => ({ current: undefined }));
  return slot;
}

/** Undefined outside any deferred delivery. */
export function currentDeferredDelivery(): DeferredDelivery | undefined {
  return deferredState().current;
}

export function runDeferredDelivery(delivery: DeferredDelivery, action: () => void): void {
  const state = deferredState();
  const outer = state.current;
  state.current = delivery;
  try {
    action();
  } finally {
    state.current = outer;
  }
}

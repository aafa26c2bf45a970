import { host } from "../process/host.ts";
import { shared } from "../process/shared.ts";

/** A call on a decorated object. It is open until it returns or, if it is async, settles. */
export interface Call {
  readonly parent: Call | undefined;
  /** 0 for an outermost call. */
  readonly depth: number;
  open: boolean;
}

interface Calls {
  /** Unset until depth is asked for: until then, async hooks cost the application nothing. */
  storage?: { getStore(): Call | undefined; run<T>(call: Call | undefined, action: () => T): T };
  /** The call on the stack, which is all that is known without a storage. */
  current?: Call;
}

let slot: Calls | undefined;

function calls(): Calls {
  slot ??= shared<Calls>("calls", () => ({}));
  return slot;
}

/** From now on, the async work that a call starts is known to be inside it. Does nothing in a browser. */
export function followAsyncCalls(): void {
  const hooks = host()?.getBuiltinModule("node:async_hooks");
  if (hooks) calls().storage ??= new hooks.AsyncLocalStorage<Call | undefined>();
}

/** The innermost call that is still open. A timer that outlives the call that set it is no longer inside that call. */
export function currentCall(): Call | undefined {
  const { storage, current } = calls();
  let call = storage === undefined ? current : storage.getStore();
  while (call !== undefined && !call.open) call = call.parent;
  return call;
}

/** The depth of what happens now. */
export function currentDepth(): number {
  return (currentCall()?.depth ?? -1) + 1;
}

export function openCall(): Call {
  const parent = currentCall();
  return { parent, depth: (parent?.depth ?? -1) + 1, open: true };
}

/** Runs the action as part of the call. */
export function insideCall<T>(call: Call | undefined, action: () => T): T {
  const state = calls();
  if (state.storage !== undefined) return state.storage.run(call, action);
  const outer = state.current;
  state.current = call;
  try {
    return action();
  } finally {
    state.current = outer;
  }
}

import { host } from "../process/host.ts";
import { shared } from "../process/shared.ts";

/** A call on a decorated object. It is open until it returns or, if it is async, settles. */
export interface Call {
  /** Unique in its thread. */
  readonly id: number;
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
  begun: number;
}

let slot: Calls | undefined;

function calls(): Calls {
  slot ??= shared<Calls>("calls", () => ({ begun: 0 }));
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

/** Where a record stands among decorated calls. A call's own records stand beside it, not inside it. */
export interface CallPosition {
  /** How many calls are around the record. */
  readonly depth: number;
  /** The `callId` of the innermost of them. */
  readonly parentId: number | undefined;
}

/** The place of what happens directly inside the call, or without one, outside all calls. */
export function placeIn(call: Call | undefined): CallPosition {
  return { depth: (call?.depth ?? -1) + 1, parentId: call?.id };
}

export function openCall(): Call {
  const parent = currentCall();
  return { id: ++calls().begun, parent, depth: placeIn(parent).depth, open: true };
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

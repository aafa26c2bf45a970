import { host } from "./host.ts";
import { shared } from "./shared.ts";

interface Ending {
  readonly tasks: Set<() => void>;
  /** Work that cannot wait for another turn of the event loop: see {@link flushPending}. */
  readonly pending: Set<() => void>;
  exiting: boolean;
  /** The event loop has run dry. Scheduling now would revive it, and `beforeExit` would repeat without end. */
  idle: boolean;
  scheduled: boolean;
  readonly schedule: (task: () => void) => unknown;
}

let cached: Ending | undefined;

function ending(): Ending {
  cached ??= shared("ending", listen);
  return cached;
}

function listen(): Ending {
  const node = host();
  // Taken from the module, and now, so that an application's fake timers do not hold output back.
  const immediate = node?.getBuiltinModule("node:timers").setImmediate;
  const state: Ending = {
    tasks: new Set(),
    pending: new Set(),
    exiting: false,
    idle: false,
    scheduled: false,
    schedule: immediate ?? ((task) => setTimeout(task)),
  };
  // First in line: another listener may throw or call process.exit() again, and then the rest never run.
  node?.prependListener("exit", () => {
    state.exiting = true;
    flushPending();
    for (const task of [...state.tasks].reverse()) attempt(task);
  });
  node?.prependListener("beforeExit", () => {
    state.idle = true;
    // In Bun an immediate revives the event loop, even if it is unreferenced.
    const later = node.versions.bun === undefined ? immediate : node.getBuiltinModule("node:timers").setTimeout;
    (later as typeof immediate)?.(() => {
      state.idle = false;
    }).unref();
  });
  return state;
}

function attempt(task: () => void): void {
  try {
    task();
  } catch {
    // Tasks report their own faults; none may change how the process ends, or starve the others.
  }
}

/** Runs a synchronous task when the process exits, latest first, so wrappers drain before what they wrap. Returns the undo. */
export function atExit(task: () => void): () => void {
  const { tasks } = ending();
  tasks.add(task);
  return () => void tasks.delete(task);
}

/** Whether the process is in its `exit` event, after which nothing asynchronous runs. */
export function isExiting(): boolean {
  return ending().exiting || (host() as { _exiting?: boolean } | undefined)?._exiting === true;
}

/** Runs the task once by the end of this turn of the event loop; at once when no further turn is certain. */
export function byEndOfTurn(task: () => void): void {
  const state = ending();
  if (state.idle || isExiting()) {
    attempt(task);
    return;
  }
  state.pending.add(task);
  if (state.scheduled) return;
  state.scheduled = true;
  state.schedule(endTurn);
}

function endTurn(): void {
  flushPending();
  ending().scheduled = false;
}

/** Does now all that waits for the end of the turn, such as writing batched output. */
export function flushPending(): void {
  const { pending } = ending();
  for (const task of pending) {
    pending.delete(task);
    attempt(task);
  }
}

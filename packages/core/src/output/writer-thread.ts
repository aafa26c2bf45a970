// One small thread writes what the main thread has left in its queues, when that spins, blocks or is about to abort.
// It starts with the first long burst, lagging reader or held line, and sleeps while all queues are empty.
import type { Worker } from "node:worker_threads";
import { sharedInteger } from "../process/atomics.ts";
import { startHiddenWorker } from "../process/hidden-worker.ts";
import { currentThreadId } from "../process/host.ts";
import { PATIENCE_MILLIS } from "./destination.ts";
import { NonBlockingMode } from "./non-blocking-mode.ts";
import { type QueueMemory, SharedQueue } from "./shared-queue.ts";
import { StandbySlot } from "./standby-slot.ts";

/** Shared integers, each 1 or 0. */
interface Flags {
  readonly running: Int32Array;
  readonly asleep: Int32Array;
}

interface Thread extends Flags {
  readonly worker: Worker;
}

/** Undefined until it is needed, and null if it cannot be started. */
let thread: Thread | null | undefined;

/** Puts a queue, or a slot of it, under the thread's care until the queue is closed. Starts the thread if need be. */
export function watchQueue(queue: SharedQueue, slot?: StandbySlot): void {
  if (thread === undefined) thread = start();
  thread?.worker.postMessage({ ...queue.memory, slot: slot?.memory });
}

/** Call this with bytes left in a watched queue. True if the thread will write them; it takes a while to start. */
export function alertThread(): boolean {
  if (!thread || Atomics.load(thread.running, 0) === 0) return false;
  if (Atomics.exchange(thread.asleep, 0, 0) === 1) Atomics.notify(thread.asleep, 0);
  return true;
}

function start(): Thread | null {
  // A worker's own thread would be terminated with it.
  if (currentThreadId() !== 0) return null;
  const flags: Flags = { running: sharedInteger(), asleep: sharedInteger() };
  // As text, the code is found in a bundle too. If a tool has added calls of its own, it fails before `running` is set.
  const source = `(${threadMain})(${SharedQueue}, ${NonBlockingMode}, ${StandbySlot}, ${PATIENCE_MILLIS})`;
  const worker = startHiddenWorker(source, flags);
  return worker === undefined ? null : { ...flags, worker };
}

/** The thread's whole program. It runs from its source text, so it must use nothing outside itself but globals. */
function threadMain(
  Queue: typeof SharedQueue,
  Mode: typeof NonBlockingMode,
  Slot: typeof StandbySlot,
  patienceMillis: number,
): void {
  /** A queue is written once its owner has left it alone from one look to the next. */
  const LOOK_MILLIS = 4;
  /** Looks at empty queues before sleeping, so that a busy application need not wake the thread for each batch. */
  const IDLE_LOOKS = 25;
  const THREAD = 2;
  const { parentPort, receiveMessageOnPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { running, asleep } = workerData as Flags;
  /** Each queue, with its owner's count of attempts at the last look. */
  const queues = new Map<SharedQueue, number>();
  const slots = new Map<StandbySlot, SharedQueue>();
  const modes = new Map<number, NonBlockingMode>();
  try {
    for (let idle = 0; ; idle++) {
      // Said before the look: bytes that it misses come with an alert that finds this set.
      if (idle >= IDLE_LOOKS) Atomics.store(asleep, 0, 1);
      for (
        let next = receiveMessageOnPort(parentPort as never);
        next;
        next = receiveMessageOnPort(parentPort as never)
      ) {
        const memory = next.message as QueueMemory & { slot?: SharedArrayBuffer };
        const fd = new Queue(memory, undefined).fd[0] as number;
        if (memory.togglesBlocking && !modes.has(fd)) modes.set(fd, new Mode(fd));
        const queue = new Queue(memory, modes.get(fd));
        if (memory.slot === undefined) queues.set(queue, -1);
        else slots.set(new Slot(memory.slot), queue);
      }
      for (const [queue, seen] of queues) {
        const attempts = Atomics.load(queue.attempts, 0);
        queues.set(queue, attempts);
        if (attempts !== seen || Atomics.load(queue.end, 0) > 0) idle = 0;
        if (attempts !== seen) continue;
        queue.lock(THREAD);
        try {
          // A fault is left for the owner to meet and report.
          if (queue.capacity[0] !== queue.bytes.length) queues.delete(queue);
          else if (Atomics.load(queue.end, 0) > (queue.start[0] as number)) queue.writeOut();
        } finally {
          queue.unlock();
        }
      }
      for (const [slot, queue] of slots) {
        queue.lock(THREAD);
        try {
          if (queue.capacity[0] === 0) slots.delete(slot);
          else if (slot.writeIfDue(queue, LOOK_MILLIS, patienceMillis)) idle = 0;
        } finally {
          queue.unlock();
        }
      }
      Atomics.store(running, 0, 1);
      if (idle >= IDLE_LOOKS) Atomics.wait(asleep, 0, 1);
      else {
        Atomics.store(asleep, 0, 0);
        Atomics.wait(running, 0, 1, LOOK_MILLIS);
      }
    }
  } finally {
    Atomics.store(running, 0, 0);
  }
}

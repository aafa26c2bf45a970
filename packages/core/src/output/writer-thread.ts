// One small thread writes what the main thread has left in its queues, when that spins, blocks or is about to abort.
// It starts with the first long burst or lagging reader, and sleeps while all queues are empty.
import type { Worker } from "node:worker_threads";
import { currentThreadId } from "../process/host.ts";
import { NonBlockingMode } from "./non-blocking-mode.ts";
import { type QueueMemory, SharedQueue } from "./shared-queue.ts";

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

/** Puts a queue under the thread's care until it is closed or replaced. Starts the thread if need be. */
export function watchQueue(queue: SharedQueue): void {
  if (thread === undefined) thread = start();
  thread?.worker.postMessage(queue.memory);
}

/** Call this with bytes left in a watched queue. True if the thread will write them; it takes a while to start. */
export function alertThread(): boolean {
  if (!thread || Atomics.load(thread.running, 0) === 0) return false;
  if (Atomics.exchange(thread.asleep, 0, 0) === 1) Atomics.notify(thread.asleep, 0);
  return true;
}

function start(): Thread | null {
  // A worker's own thread would be terminated with it. Bun and Deno do not share descriptors as Node does.
  if (currentThreadId() !== 0 || process.versions.bun || process.versions.deno || isAddressSpaceLimited()) return null;
  try {
    const flag = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
    const flags: Flags = { running: flag(), asleep: flag() };
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    // As text, the code is also found in a bundle. If a tool has added calls of its own, it fails before `running` is set.
    const source = `(${threadMain})(${SharedQueue}, ${NonBlockingMode})`;
    const worker = unannounced(
      () =>
        new Worker(source, {
          eval: true,
          name: "logweave",
          workerData: flags,
          // No preloads, no NODE_OPTIONS, and no pipes into the application's streams.
          execArgv: [],
          env: {},
          stdout: true,
          stderr: true,
          resourceLimits: { maxYoungGenerationSizeMb: 1, codeRangeSizeMb: 16 },
        }),
    );
    worker.on("error", () => Atomics.store(flags.running, 0, 0)).unref();
    return { ...flags, worker };
  } catch {
    // The permission model, or a limit on threads.
    return null;
  }
}

/** Under `ulimit -v`, V8 aborts the process if a thread's reservations do not fit, or leave the application too little. */
function isAddressSpaceLimited(): boolean {
  try {
    return /^Max address space +\d/m.test(
      process.getBuiltinModule("node:fs").readFileSync("/proc/self/limits", "latin1"),
    );
  } catch {
    return false;
  }
}

/** Keeps a worker from the process's `worker` event, which Node emits in a tick that the constructor queues. */
function unannounced(create: () => Worker): Worker {
  let worker: Worker | undefined;
  let undo = (): void => {};
  process.nextTick(() => {
    if (process.listenerCount("worker") === 0) return;
    const own = Object.getOwnPropertyDescriptor(process, "emit");
    const { emit } = process;
    const filtered = (...args: unknown[]): unknown =>
      args[0] === "worker" && args[1] === worker ? false : Reflect.apply(emit, process, args);
    Reflect.defineProperty(process, "emit", { value: filtered, configurable: true, writable: true });
    undo = () => void (own ? Reflect.defineProperty(process, "emit", own) : Reflect.deleteProperty(process, "emit"));
  });
  try {
    worker = create();
    return worker;
  } finally {
    process.nextTick(() => undo());
  }
}

/** The thread's whole program. It runs from its source text, so it must use nothing outside itself but globals. */
function threadMain(Queue: typeof SharedQueue, Mode: typeof NonBlockingMode): void {
  /** A queue is written once its owner has left it alone from one look to the next. */
  const LOOK_MILLIS = 4;
  /** Looks at empty queues before sleeping, so that a busy application need not wake the thread for each batch. */
  const IDLE_LOOKS = 25;
  const THREAD = 2;
  const { parentPort, receiveMessageOnPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { running, asleep } = workerData as Flags;
  /** Each queue, with its owner's count of attempts at the last look. */
  const queues = new Map<SharedQueue, number>();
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
        const memory = next.message as QueueMemory;
        const fd = new Queue(memory, undefined).fd[0] as number;
        if (memory.switched && !modes.has(fd)) modes.set(fd, new Mode(fd));
        queues.set(new Queue(memory, modes.get(fd)), -1);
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

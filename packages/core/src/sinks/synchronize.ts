import { requireSink, type Sink } from "../delivery/sink.ts";
import { standardOutput } from "../output/standard-output.ts";
import { flushPending } from "../process/exit.ts";
import { warn } from "../process/faults.ts";
import { currentThreadId } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import { ThreadLock } from "./thread-lock.ts";

const KEY = "logweave.synchronize";

/** What every worker inherits from the thread that starts it. */
interface Memory {
  readonly lock: Int32Array;
  /** Non-zero once a worker takes part. */
  readonly joined: Int32Array;
  /** Whether the main thread takes part. */
  readonly fromMain: boolean;
}

/** Runs an action in this thread's turn. */
type Turn = <T>(action: () => T) => T;

/**
 * Lets threads share a destination. Each wraps its own sink for it, the main thread before it starts the workers.
 * One thread logs at a time, and no line is torn or lost, even when a worker is terminated.
 *
 * A worker hands all its lines for stdout and stderr to the main thread. One that neither logs nor returns to its event
 * loop keeps the other workers' lines in memory until it does. The lock of a terminated worker is freed when its end is
 * known, or after 3 s. A sink that takes longer than that over one record loses the lock too.
 */
export function synchronize(sink: Sink): Sink {
  requireSink(sink, "synchronize");
  const inTurn = shared("synchronize", join);
  return {
    log: (record) => inTurn(() => sink.log(record)),
    flush: () => inTurn(() => sink.flush?.()),
    close: () => inTurn(() => sink.close?.()),
  };
}

function join(): Turn {
  const { getEnvironmentData, setEnvironmentData } = process.getBuiltinModule("node:worker_threads");
  const main = currentThreadId() === 0;
  const cells = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));
  const inherited = getEnvironmentData(KEY) as Memory | undefined;
  const memory = inherited ?? { lock: cells(2), joined: cells(1), fromMain: main };
  setEnvironmentData(KEY, memory);
  // A pipe takes a long line in pieces, and a worker can be terminated between any two. The main thread cannot.
  const outputs = [standardOutput("stdout"), standardOutput("stderr")];
  const catchUp = (): void => {
    for (const output of outputs) output.catchUp?.();
  };
  if (memory.fromMain) for (const output of outputs) output.relayAll?.();
  else {
    warn("synchronize: this worker shares no lock with the others; call it on the main thread before starting them");
  }
  if (!main) Atomics.store(memory.joined, 0, 1);
  const lock = new ThreadLock(memory.lock);
  process.on("worker", (worker) => {
    const { threadId } = worker;
    worker.prependOnceListener("exit", () => lock.abandonedBy(threadId));
  });
  return (action) =>
    lock.hold(() => {
      const company = Atomics.load(memory.joined, 0) !== 0;
      if (company) catchUp();
      const result = action();
      // Left in this thread's batch, the record could be overtaken by later ones of other threads.
      if (company && main) flushPending();
      return result;
    }, catchUp);
}

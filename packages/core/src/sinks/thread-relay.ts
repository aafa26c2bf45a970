// A pipe takes a long line in pieces, and a worker can be terminated between any two. So workers do not write to
// stdout and stderr themselves: they post whole lines, which arrive entirely or not at all, to the main thread.
import type { MessagePort } from "node:worker_threads";
import { MAX_BACKLOG } from "../output/destination.ts";
import { standardOutput } from "../output/standard-output.ts";
import { atExit } from "../process/exit.ts";
import { reportDropped } from "../process/faults.ts";

const CHANNEL = "logweave.relay";
/** How long a worker waits for a main thread that takes nothing. */
const PATIENCE_MILLIS = 10_000;
/** What a posted line costs beside its characters. */
const OVERHEAD = 200;

type Line = [stream: "stdout" | "stderr", text: string, urgent: boolean];

/** Passes each line that another thread posts to `receive`. `poll` does so at once for all that wait. */
function listen(receive: (line: Line) => void): { post(line: Line): void; poll(): void } {
  const { BroadcastChannel, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = (event) => receive((event as { data: Line }).data);
  channel.unref();
  const next = (): { message: Line } | undefined => receiveMessageOnPort(channel as unknown as MessagePort);
  return {
    post: (line) => channel.postMessage(line),
    poll() {
      // Bounded, since workers may post as fast as this reads. More than this cannot have been waiting.
      for (let left = 2 * (MAX_BACKLOG / OVERHEAD), entry = next(); entry; entry = --left > 0 ? next() : undefined) {
        receive(entry.message);
      }
    },
  };
}

/** On the main thread: writes what workers post. Returns a function that writes all that has arrived. */
export function receiveOutput(backlog: Int32Array): () => void {
  const { poll } = listen(([stream, text, urgent]) => {
    standardOutput(stream).write(text, urgent);
    Atomics.sub(backlog, 0, text.length + OVERHEAD);
    Atomics.notify(backlog, 0);
  });
  atExit(poll);
  return poll;
}

/** In a worker: from now on, all of this thread's logging to stdout and stderr goes by way of the main thread. */
export function relayOutput(backlog: Int32Array): void {
  // A broadcast reaches the other workers too, which discard it.
  const { post, poll } = listen(() => {});
  let stalled = false;
  const hasRoom = (): boolean => {
    for (let size = Atomics.load(backlog, 0); size > MAX_BACKLOG; size = Atomics.load(backlog, 0)) {
      stalled ||= Atomics.wait(backlog, 0, size, PATIENCE_MILLIS) === "timed-out";
      if (stalled) return false;
    }
    stalled = false;
    return true;
  };
  for (const stream of ["stdout", "stderr"] as const) {
    standardOutput(stream).write = (text, urgent = false) => {
      poll();
      if (!hasRoom()) return reportDropped("synchronize", "the main thread has stopped taking output");
      post([stream, text, urgent]);
      Atomics.add(backlog, 0, text.length + OVERHEAD);
    };
  }
}

import type { Worker } from "node:worker_threads";
import { sharedInteger } from "../process/atomics.ts";
import { startHiddenWorker } from "../process/hidden-worker.ts";
import { type Endpoint, openConnection } from "./connection.ts";

const WAITING = 0;
const SENT = 1;

/** A connection for a process that is exiting, and whose event loop will not run again. A thread makes it and writes to it. */
export class ExitConnection {
  readonly #outcome = sharedInteger();
  readonly #patienceMillis: number;
  #worker: Worker | undefined;

  constructor(endpoint: Endpoint, patienceMillis: number) {
    this.#patienceMillis = patienceMillis;
    this.#worker = startHiddenWorker(`(${threadMain})(${openConnection})`, { endpoint, outcome: this.#outcome });
  }

  /** Blocks until the system has taken the bytes. After one failure, the result is always false. */
  send(bytes: Uint8Array): boolean {
    if (this.#worker === undefined) return false;
    Atomics.compareExchange(this.#outcome, 0, SENT, WAITING);
    this.#worker.postMessage(bytes);
    Atomics.wait(this.#outcome, 0, WAITING, this.#patienceMillis);
    if (Atomics.load(this.#outcome, 0) !== SENT) this.#worker = undefined;
    return this.#worker !== undefined;
  }
}

/** The thread's whole program. It runs from its source text, so it must use nothing outside itself but globals. */
function threadMain(open: typeof openConnection): void {
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { endpoint, outcome } = workerData as { endpoint: Endpoint; outcome: Int32Array };
  const [sent, failed] = [1, 2];
  const socket = open(endpoint, () => {
    parentPort?.on("message", (bytes: Uint8Array) => {
      socket.write(bytes, (error) => {
        Atomics.store(outcome, 0, error ? failed : sent);
        Atomics.notify(outcome, 0);
      });
    });
  });
  socket.on("error", () => {
    Atomics.store(outcome, 0, failed);
    Atomics.notify(outcome, 0);
  });
}

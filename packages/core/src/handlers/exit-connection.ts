import type { ConnectionOptions } from "node:tls";
import type { Worker } from "node:worker_threads";
import { sharedInteger } from "../process/atomics.ts";
import { startHiddenWorker } from "../process/hidden-worker.ts";

/** A server. With `tls`, the connection is encrypted. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly tls?: ConnectionOptions;
}

const WAITING = 0;
const SENT = 1;

/** A connection for a process that is exiting, and whose event loop will not run again. A thread makes it and writes to it. */
export class ExitConnection {
  readonly #outcome = sharedInteger();
  readonly #patienceMillis: number;
  #worker: Worker | undefined;

  constructor(endpoint: Endpoint, patienceMillis: number) {
    this.#patienceMillis = patienceMillis;
    this.#worker = startHiddenWorker(`(${threadMain})()`, { endpoint, outcome: this.#outcome });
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
function threadMain(): void {
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { endpoint, outcome } = workerData as { endpoint: Endpoint; outcome: Int32Array };
  const { host, port, tls } = endpoint;
  const [sent, failed] = [1, 2];
  const socket = tls
    ? process.getBuiltinModule("node:tls").connect({ ...tls, host, port })
    : process.getBuiltinModule("node:net").connect({ host, port });
  socket.setNoDelay().resume();
  socket.on("error", () => {
    Atomics.store(outcome, 0, failed);
    Atomics.notify(outcome, 0);
  });
  // Nothing is written before the server's certificate has been checked.
  socket.on(tls ? "secureConnect" : "connect", () => {
    parentPort?.on("message", (bytes: Uint8Array) => {
      socket.write(bytes, (error) => {
        Atomics.store(outcome, 0, error ? failed : sent);
        Atomics.notify(outcome, 0);
      });
    });
  });
}

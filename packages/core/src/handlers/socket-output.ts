import type { Socket } from "node:net";
import type { Destination } from "../output/destination.ts";
import { noteUnflushed } from "../output/unflushed.ts";
import { atExit, isExiting } from "../process/exit.ts";
import { reportDropped } from "../process/faults.ts";
import { type Endpoint, hasQueuedBytes, openConnection } from "./connection.ts";
import { ErrorManager } from "./error-manager.ts";
import { ExitConnection } from "./exit-connection.ts";
import type { Framing } from "./framing.ts";
import { type Batch, SendBuffer } from "./send-buffer.ts";

/** How long a connection, or one batch, may take. Nothing else holds up a process that has finished. */
const PATIENCE_MILLIS = 3000;
const FIRST_RETRY_MILLIS = 100;
const LAST_RETRY_MILLIS = 5000;
const ENDED = "the process ended with records still to send";

const timers = (): typeof import("node:timers") => process.getBuiltinModule("node:timers");

/** One handler retries at a time. Overlapping retries would keep a finished process alive by turns, without end. */
let retrying: SocketOutput | undefined;

/** Sends each record over TCP at once, or buffers it while the connection is absent or busy. Each connection begins with the head. */
export class SocketOutput implements Destination {
  readonly terminal = false;
  readonly #endpoint: Endpoint;
  readonly #name: string;
  readonly #buffer: SendBuffer;
  readonly #framing: Framing;
  readonly #cancelAtExit = atExit(() => this.#finish(ENDED));
  #socket: Socket | undefined;
  /** What the socket is doing. It is `fresh` until it has sent the head. */
  #state: "connecting" | "fresh" | "idle" | "sending" = "connecting";
  /** The batch that the socket is sending. */
  #sending: Batch | undefined;
  #exitConnection: ExitConnection | undefined;
  #watchdog: NodeJS.Timeout | undefined;
  #retry: NodeJS.Timeout | undefined;
  #delay = FIRST_RETRY_MILLIS;
  readonly #waiting: (() => void)[] = [];

  constructor(endpoint: Endpoint, bufferSize: number, framing: Framing) {
    this.#endpoint = endpoint;
    this.#name = `${endpoint.host}:${endpoint.port}`;
    this.#buffer = new SendBuffer(bufferSize);
    this.#framing = framing;
    this.#connect();
  }

  write(text: string): void {
    if (!this.#buffer.add(this.#encode(text))) reportDropped(this.#name, "the buffer is full");
    if (isExiting()) this.#finish(ENDED);
    else this.#send();
  }

  /** Resolves when all is sent, or an attempt has failed. One is made now, whenever the next was due. */
  flush(): void | Promise<void> {
    if (!this.#buffer.empty && this.#socket === undefined) this.#connect();
    this.#send();
    if (this.#buffer.empty) return;
    noteUnflushed();
    return new Promise((done) => this.#waiting.push(done));
  }

  close(): void | Promise<void> {
    const finish = (): void => {
      this.#finish("closed with records still to send");
      this.#cancelAtExit();
      const socket = this.#detach();
      if (socket?.connecting) socket.destroy();
      else if (socket) {
        socket.end();
        timers()
          .setTimeout(() => socket.destroy(), PATIENCE_MILLIS)
          .unref();
      }
    };
    return this.flush()?.then(finish) ?? finish();
  }

  #connect(): void {
    this.#detach();
    if (isExiting()) return;
    const socket = openConnection(this.#endpoint, () => this.#proceed(socket, "fresh")).unref();
    this.#socket = socket;
    this.#state = "connecting";
    this.#watch(socket, "no answer");
    // A handshake, unlike a pending connection, does not keep the process alive for a `flush` that waits.
    if (this.#endpoint.tls) this.#watchdog?.ref();
    socket.on("error", (error) => this.#lost(socket, error));
    socket.on("end", () => this.#lost(socket, this.#state === "sending" ? new Error("connection closed") : undefined));
  }

  #proceed(socket: Socket, state: "fresh" | "idle"): void {
    if (socket !== this.#socket) return;
    timers().clearTimeout(this.#watchdog);
    if (retrying === this && state === "idle") retrying = undefined;
    this.#state = state;
    this.#send();
  }

  /** One function for all writes, so that Node keeps a count of the calls that it owes, and not a list. */
  readonly #written = (error?: Error | null): void => {
    const socket = this.#socket;
    if (error || this.#state !== "sending" || socket?.writableLength !== 0 || socket.destroyed || socket.errored)
      return;
    if (this.#buffer.remove(this.#sending)) this.#proceed(socket, "idle");
  };

  #send(): void {
    if (this.#socket === undefined && this.#retry === undefined && !this.#buffer.empty) this.#connect();
    const socket = this.#socket;
    while (socket !== undefined && (this.#state === "fresh" || this.#state === "idle")) {
      const batch = this.#buffer.next();
      if (batch === undefined) break;
      const head = this.#state === "fresh" ? [this.#encode(this.#framing.head())] : [];
      this.#state = "sending";
      this.#sending = batch;
      socket.write(Buffer.concat([...head, ...batch.records]), this.#written);
      // The system usually takes a batch at once. Not waiting for the callback lets a burst, or an exit, get through.
      if (socket.writableLength > 0 || socket.errored) this.#watch(socket, "the server has stopped reading");
      else if (this.#buffer.remove(batch)) this.#state = "idle";
    }
    if (!this.#buffer.empty) return;
    if (retrying === this) retrying = undefined;
    if (this.#state === "idle") this.#delay = FIRST_RETRY_MILLIS;
    this.#wake();
  }

  #watch(socket: Socket, problem: string): void {
    const watchdog = timers().setTimeout(() => {
      // The application may have blocked the event loop meanwhile, so the socket gets a turn first.
      timers().setImmediate(() => {
        const waiting = this.#state === "connecting" || this.#state === "sending";
        if (waiting && this.#watchdog === watchdog) this.#lost(socket, new Error(problem));
      });
    }, PATIENCE_MILLIS);
    this.#watchdog = watchdog.unref();
  }

  /** Without an error, the server merely hung up between records, and the next one connects again. */
  #lost(socket: Socket, error: Error | undefined): void {
    if (socket !== this.#socket) return;
    const code = this.#state === "connecting" ? ErrorManager.OPEN_FAILURE : ErrorManager.WRITE_FAILURE;
    this.#detach()?.destroy();
    if (error === undefined) {
      this.#send();
      return;
    }
    this.#retryAfter(this.#delay);
    this.#delay = Math.min(2 * this.#delay, LAST_RETRY_MILLIS);
    // Where a name has several addresses, Node gathers their errors in one that has no message.
    this.#framing.fault(this.#name, error instanceof AggregateError ? error.errors[0] : error, code);
    this.#wake();
  }

  #retryAfter(millis: number): void {
    const retry = (): void => {
      this.#retry = undefined;
      if (retrying !== undefined) this.#retryAfter(FIRST_RETRY_MILLIS);
      else if (!this.#buffer.empty) {
        this.#connect();
        retrying = this;
      }
    };
    this.#retry = timers().setTimeout(retry, millis).unref();
  }

  #detach(): Socket | undefined {
    if (retrying === this) retrying = undefined;
    const socket = this.#socket;
    timers().clearTimeout(this.#watchdog);
    timers().clearTimeout(this.#retry);
    this.#socket = this.#watchdog = this.#retry = undefined;
    return socket;
  }

  #finish(cause: string): void {
    this.#send();
    if (isExiting() && !this.#buffer.empty) this.#sendAtExit();
    const unsent = this.#buffer.clear();
    if (unsent > 0) reportDropped(this.#name, cause, unsent);
    const tail = this.#state === "idle" ? this.#framing.tail() : "";
    if (tail === "") return;
    this.#socket?.write(this.#encode(tail));
    this.#state = "fresh";
  }

  /** The socket needs the event loop to connect, and over TLS for each further write. A server that has failed is not asked again. */
  #sendAtExit(): void {
    if (this.#state === "sending" && this.#socket !== undefined) {
      if (hasQueuedBytes(this.#socket)) return;
      this.#buffer.remove(this.#sending);
    }
    if (this.#buffer.empty || this.#delay > FIRST_RETRY_MILLIS) return;
    this.#exitConnection ??= new ExitConnection(this.#endpoint, PATIENCE_MILLIS);
    let head = this.#framing.head();
    for (let batch = this.#buffer.next(); batch !== undefined; batch = this.#buffer.next()) {
      if (!this.#exitConnection.send(Buffer.concat([this.#encode(head), ...batch.records]))) return;
      this.#buffer.remove(batch);
      head = "";
    }
    const tail = this.#framing.tail();
    if (tail !== "") this.#exitConnection.send(this.#encode(tail));
  }

  #wake(): void {
    for (const done of this.#waiting.splice(0)) done();
  }

  #encode(text: string): Uint8Array {
    return this.#framing.encode(text) ?? Buffer.from(text);
  }
}

import { createSocket, type Socket } from "node:dgram";
import { lookup } from "node:dns";
import { isIP } from "node:net";
import { atExit, reportDropped, warn } from "@logweave/core/bridge";
import { type Destination, isExiting, reasonOf } from "@logweave/core/internal";

/** A name is looked up again after this long, or after `RETRY_MILLIS` if it has no address yet. */
const REFRESH_MILLIS = 60_000;
const RETRY_MILLIS = 1000;

/** Sends each message as one UDP datagram, before the call returns. Messages wait only until the host has an address and a route. */
export class DatagramOutput implements Destination {
  readonly terminal = false;
  readonly #host: string;
  readonly #port: number;
  readonly #name: string;
  readonly #bufferSize: number;
  readonly #cancelAtExit = atExit(() => this.#dropWaiting("the process ended before the host could be reached"));
  #socket: Socket | undefined;
  #address: string | undefined;
  #lookup: Promise<void> | undefined;
  #lookupDueAt = 0;
  #waiting: string[] = [];
  #waitingBytes = 0;

  constructor(host: string, port: number, bufferSize: number) {
    // Needs no look-up, and so works for a process that exits at once.
    this.#host = host === "localhost" ? "127.0.0.1" : host;
    this.#port = port;
    this.#name = `${host}:${port}`;
    this.#bufferSize = bufferSize;
    this.#lookUp();
  }

  write(message: string): void {
    if (Date.now() >= this.#lookupDueAt) this.#lookUp();
    if (this.#socket !== undefined) this.#socket.send(message, this.#sent);
    else if (isExiting()) reportDropped(this.#name, "the process ended before the host could be reached");
    else if (this.#waitingBytes + Buffer.byteLength(message) > this.#bufferSize) {
      reportDropped(this.#name, "the buffer is full");
    } else {
      this.#waiting.push(message);
      this.#waitingBytes += Buffer.byteLength(message);
    }
  }

  flush(): void | Promise<void> {
    if (this.#waiting.length === 0) return;
    this.#lookUp();
    return this.#lookup;
  }

  async close(): Promise<void> {
    await this.flush();
    await this.#lookup;
    this.#dropWaiting("closed before the host could be reached");
    this.#cancelAtExit();
    // Closing cancels the datagrams for which the system has had no room yet.
    while (this.#socket?.getSendQueueCount()) await new Promise((done) => setTimeout(done, 1));
    this.#socket?.close();
    this.#socket = undefined;
  }

  readonly #sent = (error: Error | null): void => {
    if (error) reportDropped(this.#name, error);
  };

  #lookUp(): void {
    if (isIP(this.#host)) {
      this.#use(this.#host);
      return;
    }
    this.#lookup ??= new Promise((done) => {
      lookup(this.#host, { all: true }, (error, found) => {
        // No answer tells which family the server listens on, and IPv4 is the likelier.
        const chosen = error ? undefined : (found.find(({ family }) => family === 4) ?? found[0]);
        if (chosen === undefined) warn(`${this.#name}: ${reasonOf(error)}`);
        this.#use(chosen?.address);
        this.#lookup = undefined;
        done();
      });
    });
  }

  #use(address: string | undefined): void {
    try {
      if (address !== undefined && address !== this.#address) this.#connect(address);
    } catch (error) {
      warn(`${this.#name}: ${reasonOf(error)}`);
    }
    this.#lookupDueAt = Date.now() + (this.#socket === undefined ? RETRY_MILLIS : REFRESH_MILLIS);
  }

  #connect(address: string): void {
    const family = isIP(address);
    // Node's own look-up answers in a later tick, even for an address. With this one, binding and sending are immediate.
    const socket = createSocket({
      type: family === 6 ? "udp6" : "udp4",
      lookup: (name, _options, answer) => answer(null, name, family),
    });
    socket.on("error", (error) => warn(`${this.#name}: ${reasonOf(error)}`));
    // In a cluster's worker, a socket that is not exclusive comes from the primary.
    socket.bind({ port: 0, exclusive: true }).unref();
    // A connected socket hears when nothing listens on the port. One that cannot connect yet is tried again.
    socket.connect(this.#port, address);
    if (!isConnected(socket)) {
      process.nextTick(() => socket.close());
      return;
    }
    this.#socket?.close();
    this.#socket = socket;
    this.#address = address;
    for (const message of this.#takeWaiting()) socket.send(message, this.#sent);
  }

  #takeWaiting(): string[] {
    this.#waitingBytes = 0;
    return this.#waiting.splice(0);
  }

  #dropWaiting(cause: string): void {
    const { length } = this.#takeWaiting();
    if (length > 0) reportDropped(this.#name, cause, length);
  }
}

function isConnected(socket: Socket): boolean {
  try {
    return socket.remoteAddress() !== undefined;
  } catch {
    return false;
  }
}

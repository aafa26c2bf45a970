import type { Socket } from "node:net";
import type { ConnectionOptions } from "node:tls";

/** A server. With `tls`, the connection is encrypted. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly tls?: ConnectionOptions;
}

/**
 * Connects, and calls `onReady` when it is safe to write. The socket reads, which is how its end is noticed.
 * A thread runs this function from its source text too, so it must use nothing outside itself but globals.
 */
export function openConnection({ host, port, tls }: Endpoint, onReady: () => void): Socket {
  if (tls === undefined) {
    return process
      .getBuiltinModule("node:net")
      .connect({ host, port, noDelay: true, keepAlive: true }, onReady)
      .resume();
  }
  const { clearTimeout, setImmediate, setTimeout } = process.getBuiltinModule("node:timers");
  const TICKET_MILLIS = 250;
  const socket = process.getBuiltinModule("node:tls").connect({ ...tls, host, port }, () => {
    if (socket.getProtocol() !== "TLSv1.3") return onReady();
    // The server speaks once more, to refuse our certificate or to send a ticket. If the process ended before that,
    // the connection would be reset, and the server would discard what it had been sent. Some send no ticket.
    const timer = setTimeout(() => socket.emit("session", Buffer.alloc(0)), TICKET_MILLIS).unref();
    socket.once("session", () => {
      clearTimeout(timer);
      // Node emits this from inside OpenSSL, where a write would corrupt the connection.
      setImmediate(() => socket.destroyed || onReady());
    });
  });
  return socket.setNoDelay().setKeepAlive(true).resume();
}

/** Whether the system has yet to take something that was written. A TLS socket's handle wraps that of the connection. */
export function hasQueuedBytes(socket: Socket): boolean {
  const handle = Reflect.get(socket, "_handle");
  return (handle?._parent ?? handle)?.writeQueueSize !== 0;
}

import { isIP } from "node:net";
import { createSecureContext } from "node:tls";
import type { Sink } from "@logweave/core";
import { reportDropped, warn } from "@logweave/core/bridge";
import { asRecord, type Destination, reasonOf, SocketOutput } from "@logweave/core/internal";
import { DatagramOutput } from "./datagram-output.ts";
import { messageMaker } from "./message.ts";
import { type Settings, type SyslogOptions, settingsOf } from "./settings.ts";

/**
 * Sends each record to a syslog server as an RFC 5424 message. The URL is `udp://HOST:PORT`, `tcp://HOST:PORT` or
 * `tls://HOST:PORT`. A wrong URL or option throws. The server need not be up yet: each failure to reach it is reported.
 */
export function syslogSink(url: string | URL, options: SyslogOptions = {}): Sink {
  const settings = settingsOf(url, options);
  const { transport, host, port, bufferSize } = settings;
  const messageOf = messageMaker(settings);
  const output = transport === "udp" ? new DatagramOutput(host, port, bufferSize) : connection(settings);
  let closed = false;
  return {
    log(record) {
      if (closed) return reportDropped("syslogSink", "logged to after it was closed");
      const message = messageOf(asRecord(record));
      // On a connection, each message follows its length (RFC 5425, RFC 6587), so a line break cannot split it.
      output.write(transport === "udp" ? message : `${Buffer.byteLength(message)} ${message}`);
    },
    flush: () => (closed ? undefined : output.flush()),
    close() {
      if (closed) return;
      closed = true;
      return output.close();
    },
  };
}

function connection({ transport, host, port, bufferSize, tls }: Settings): Destination {
  try {
    if (tls !== undefined) createSecureContext(tls);
  } catch (cause) {
    throw new TypeError(`syslogSink's tls cannot be used: ${reasonOf(cause)}`, { cause });
  }
  const secure = transport === "tls" ? { servername: isIP(host) ? undefined : host, ...tls } : undefined;
  return new SocketOutput({ host, port, tls: secure }, bufferSize, {
    head: () => "",
    tail: () => "",
    encode: () => undefined,
    fault: (where, error) => warn(`${where}: ${reasonOf(error)}`),
  });
}

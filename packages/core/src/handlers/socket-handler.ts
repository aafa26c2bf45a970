import { XMLFormatter } from "../formatters/xml-formatter.ts";
import { requireInteger } from "../options/options.ts";
import { Level } from "../record/level.ts";
import { configured } from "./configured.ts";
import type { HandlerOptions } from "./handler.ts";
import { refuseUnknown, withDefaults } from "./options.ts";
import { SocketOutput } from "./socket-output.ts";
import { connect, StreamHandler } from "./stream-handler.ts";

/** A SocketHandler's settings. */
export interface SocketHandlerOptions extends HandlerOptions {
  /** Bytes that may wait for the server; 8 MiB by default. Further records are dropped, and counted. */
  readonly bufferSize?: number;
}

/** Sends records to a TCP server, connecting again whenever it has to. ALL and an XMLFormatter by default. */
export class SocketHandler extends StreamHandler {
  /** The server need not be up yet: the ErrorManager is told of each failure to reach it. */
  constructor(host?: string, port?: number, options: SocketHandlerOptions = {}) {
    super(undefined, withDefaults("SocketHandler", options, Level.ALL, XMLFormatter));
    if (new.target === SocketHandler) refuseUnknown("SocketHandler", options, "bufferSize");
    const name = host ?? configured("SocketHandler", "host");
    if (typeof name !== "string" || name === "") throw new TypeError("SocketHandler needs a host and a port");
    const number = requireInteger(port ?? configured("SocketHandler", "port"), "SocketHandler's port", 1, 65_535);
    const bufferSize = options.bufferSize ?? configured("SocketHandler", "bufferSize") ?? 8 * 1024 * 1024;
    requireInteger(bufferSize, "SocketHandler's bufferSize", 1);
    connect(this, (framing) => new SocketOutput({ host: name, port: number }, bufferSize, framing));
  }
}

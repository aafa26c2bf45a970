import { hostname } from "node:os";
import type { ConnectionOptions } from "node:tls";
import { JsonRenderer, type Renderer } from "@logweave/core";
import { quoted, requireChoice, requireInteger, requireOptions, requireRenderer } from "@logweave/core/internal";

/** By their numbers in RFC 5424. */
const FACILITIES = [
  ...["kern", "user", "mail", "daemon", "auth", "syslog", "lpr", "news", "uucp", "cron", "authpriv", "ftp"],
  ...["ntp", "audit", "alert", "clock", "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7"],
];
const DEFAULT_PORTS = { udp: 514, tcp: 514, tls: 6514 };
/** What rsyslog accepts unless it is told otherwise. */
const DEFAULT_DATAGRAM_BYTES = 8096;
const MAX_DATAGRAM_BYTES = 65_507;
/** Every server must accept 480 bytes, and no header is longer. */
const MIN_MESSAGE_BYTES = 480;
const URL_KEYS = ["appName", "facility", "hostname", "maxBytes", "bufferSize"] as const;

/** Options of `syslogSink`. All but `renderer` and `tls` can also be given in the URL, as in `?facility=local0`. */
export interface SyslogOptions {
  /** The program's name in each message; "node" by default. */
  readonly appName?: string;
  /** A facility's name, such as "daemon" or "local0"; "user" by default. */
  readonly facility?: string;
  /** This machine's name in each message; `os.hostname()` by default. */
  readonly hostname?: string;
  /** Makes the text that follows the header; JSON by default. */
  readonly renderer?: Renderer<string>;
  /** A longer message is cut, and ends in "…". 8,096 by default over UDP, and no limit over TCP and TLS. */
  readonly maxBytes?: number;
  /** Bytes that may wait for the server; 8 MiB by default. Further records are dropped, and counted. */
  readonly bufferSize?: number;
  /** Options of `tls.connect`, such as `ca`, `cert` and `key`. */
  readonly tls?: ConnectionOptions;
}

/** The URL and the options, checked, with their defaults. */
export interface Settings extends Required<Omit<SyslogOptions, "facility" | "tls">> {
  readonly transport: keyof typeof DEFAULT_PORTS;
  readonly host: string;
  readonly port: number;
  readonly facility: number;
  readonly tls: ConnectionOptions | undefined;
}

/** Throws an error that names the first mistake. */
export function settingsOf(address: string | URL, given: SyslogOptions): Settings {
  requireOptions(given, "syslogSink", [...URL_KEYS, "renderer", "tls"]);
  const url = parseUrl(address);
  const transport = url.protocol.slice(0, -1) as Settings["transport"];
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const options: SyslogOptions = { ...optionsIn(url), ...Object.fromEntries(defined) };
  const { facility = "user", bufferSize = 8 * 1024 * 1024, renderer = new JsonRenderer(), tls } = options;
  if (tls !== undefined && transport !== "tls") throw new TypeError("syslogSink's tls needs a tls:// URL");
  const udp = transport === "udp";
  const { maxBytes = udp ? DEFAULT_DATAGRAM_BYTES : Number.MAX_SAFE_INTEGER } = options;
  return {
    transport,
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: requireInteger(url.port === "" ? DEFAULT_PORTS[transport] : Number(url.port), "syslogSink's port", 1, 65_535),
    facility: FACILITIES.indexOf(requireChoice(facility, "syslogSink's facility", FACILITIES)),
    appName: requireName(options.appName ?? "node", "appName", 48),
    hostname: options.hostname === undefined ? hostname() : requireName(options.hostname, "hostname", 255),
    renderer: requireRenderer(renderer, "syslogSink"),
    maxBytes: requireInteger(
      maxBytes,
      "syslogSink's maxBytes",
      MIN_MESSAGE_BYTES,
      udp ? MAX_DATAGRAM_BYTES : undefined,
    ),
    bufferSize: requireInteger(bufferSize, "syslogSink's bufferSize", 1),
    tls,
  };
}

function parseUrl(address: string | URL): URL {
  const url = URL.canParse(String(address)) ? new URL(address) : undefined;
  if (url?.username || url?.password) throw new TypeError("A syslog URL takes no user or password");
  const known = url !== undefined && Object.hasOwn(DEFAULT_PORTS, url.protocol.slice(0, -1));
  if (known && url.hostname !== "" && url.pathname.length <= 1) return url;
  const given = quoted(address instanceof URL ? address.href : address);
  throw new TypeError(`A syslog URL is udp://HOST:PORT, tcp://HOST:PORT or tls://HOST:PORT, not ${given}`);
}

function optionsIn(url: URL): SyslogOptions {
  const entries = Array.from(url.searchParams, ([key, text]) => {
    const numeric = (key === "maxBytes" || key === "bufferSize") && /^\d+$/.test(text);
    return [key, numeric ? Number(text) : text];
  });
  return requireOptions<SyslogOptions>(Object.fromEntries(entries), "A syslog URL", URL_KEYS);
}

function requireName(name: string, option: string, most: number): string {
  if (typeof name === "string" && /^[!-~]+$/.test(name) && name.length <= most) return name;
  throw new RangeError(
    `syslogSink's ${option} must be 1 to ${most} ASCII characters, without spaces, not ${quoted(name)}`,
  );
}

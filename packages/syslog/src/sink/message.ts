import { Level, type LogRecord } from "@logweave/core";
import { warn } from "@logweave/core/bridge";
import { entryText } from "@logweave/core/internal";
import type { Settings } from "./settings.ts";

/** The least level for each severity of RFC 5424: critical, error, warning and informational. All below are debug. */
const SEVERITIES: readonly [Level, number][] = [
  [Level.FATAL, 2],
  [Level.SEVERE, 3],
  [Level.WARNING, 4],
  [Level.CONFIG, 6],
];
const DEBUG = 7;
const NIL = "-";
const CUT_MARK = "…";
/** The header has four digits for the year. */
const YEAR_10000 = 253_402_300_800_000;

/** Gives the function that makes a record's RFC 5424 message, without the transport's framing. */
export function messageMaker({
  facility,
  hostname,
  appName,
  renderer,
  maxBytes,
}: Settings): (record: LogRecord) => string {
  const origin = `${headerField(hostname, 255)} ${appName} ${process.pid}`;
  return (record) => {
    const { value } = record.level ?? Level.INFO;
    const severity = SEVERITIES.find(([least]) => value >= least.value)?.[1] ?? DEBUG;
    const header = `<${8 * facility + severity}>1 ${timestamp(record.millis)} ${origin} ${headerField(record.loggerName, 32)}`;
    // No byte order mark: servers keep it in the text, where it spoils the JSON.
    return cutTo(maxBytes, `${header} ${NIL} ${entryText(renderer, record).replace(/\r?\n$/, "")}`);
  };
}

function timestamp(millis: number | undefined): string {
  return millis !== undefined && millis >= 0 && millis < YEAR_10000 ? new Date(millis).toISOString() : NIL;
}

/** A field of the header is printable ASCII without spaces. */
function headerField(text: string | null | undefined, most: number): string {
  return text ? text.slice(0, most).replace(/[^!-~]/g, "_") : NIL;
}

function cutTo(maxBytes: number, message: string): string {
  if (Buffer.byteLength(message) <= maxBytes) return message;
  warn(`syslogSink: a message was cut to ${maxBytes} bytes; if the server takes more, raise maxBytes or use TCP`);
  const room = Buffer.allocUnsafe(maxBytes - Buffer.byteLength(CUT_MARK));
  // `write` stops before a character that does not fit.
  return room.toString("utf8", 0, room.write(message)) + CUT_MARK;
}

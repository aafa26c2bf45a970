interface Flag {
  /** What the option takes, as the help names it. A switch takes nothing. */
  readonly takes?: string;
  /** What separates several values in the option's variable, if it may be repeated. */
  readonly separator?: string;
  readonly help: string;
}

export type FlagName =
  | "format"
  | "out"
  | "rotate"
  | "keep"
  | "stderr"
  | "hide"
  | "field"
  | "level"
  | "config"
  | "redact"
  | "redact-common"
  | "whole"
  | "requests"
  | "rule"
  | "selector"
  | "view"
  | "control"
  | "record"
  | "otlp"
  | "syslog"
  | "exclusive"
  | "no-parse"
  | "no-stdio";

/** The options of `logweave run`. */
export const FLAGS: Readonly<Record<FlagName, Flag>> = {
  format: {
    takes: "FORMAT",
    help: "pretty, text, json, html, logfmt, ecs, gcp, datadog or\npino (default: pretty on a terminal, otherwise json)",
  },
  out: { takes: "FILE", help: "append to FILE instead of writing to stdout" },
  rotate: { takes: "SIZE|daily", help: "start a new --out file at a size such as 10MB, or daily" },
  keep: { takes: "N", help: "keep N rotated files (default: all)" },
  stderr: { help: "write records to stderr, for a program whose stdout is\na protocol" },
  hide: { takes: "PATH", separator: ",", help: "leave a field out of the output (repeatable)" },
  // Values, rules and globs may hold commas.
  field: { takes: "KEY=VALUE", separator: "\n", help: "add a field to every record (repeatable)" },
  level: { takes: "[NAME=]LEVEL", separator: ",", help: "set the root's level, or a logger's (repeatable)" },
  config: { takes: "FILE", help: "read JSON or logging.properties, and follow its edits" },
  redact: { takes: "KEY", separator: ",", help: "mask the values of this key (repeatable)" },
  "redact-common": { help: "mask the usual credentials" },
  whole: { help: "take all fields and whole errors from each call, also\nwhat the library would not have printed" },
  requests: { help: "record each HTTP request, and put its requestId on\nevery record inside it" },
  rule: { takes: "RULE", separator: "\n", help: "inject logging, as in ENTRY,RETURN=INFO (repeatable)" },
  selector: { takes: "GLOB", separator: "\n", help: "inject into these files only (repeatable)" },
  view: { help: "serve a live page of the records on loopback" },
  control: { help: "let `logweave level PID` change levels while it runs" },
  record: { takes: "FILE", help: "keep the latest records, from FINEST up, in a flight\nrecorder" },
  otlp: { takes: "URL", help: "also send the records to an OpenTelemetry collector" },
  syslog: { takes: "URL", help: "also send the records to syslog, at a udp://, tcp://\nor tls:// address" },
  exclusive: { help: "silence the libraries' own files and transports too" },
  "no-parse": { help: "make one record of each printed line, unparsed" },
  "no-stdio": { help: "leave stdout, stderr and console alone" },
};

/** The environment variable that stands for an option. */
export function variableOf(flag: string): string {
  return `LOGWEAVE_${flag.toUpperCase().replaceAll("-", "_")}`;
}

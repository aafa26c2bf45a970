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
  | "config"
  | "level"
  | "rule"
  | "selector"
  | "record"
  | "view"
  | "control"
  | "otlp"
  | "exclusive"
  | "no-stdio"
  | "stderr";

/** The options of `logweave run`. */
export const FLAGS: Readonly<Record<FlagName, Flag>> = {
  format: { takes: "FORMAT", help: "pretty, text, json or html (default: pretty on a terminal, else json)" },
  out: { takes: "FILE", help: "append to FILE instead of writing to stdout" },
  config: { takes: "FILE", help: "read logging.properties or JSON, and follow its edits" },
  level: { takes: "[NAME=]LEVEL", separator: ",", help: "set the root's level, or a logger's (repeatable)" },
  // Rules and globs may hold commas.
  rule: { takes: "RULE", separator: "\n", help: "inject logging, as in ENTRY,RETURN=INFO (repeatable)" },
  selector: { takes: "GLOB", separator: "\n", help: "inject into these files only (repeatable)" },
  record: { takes: "FILE", help: "keep the latest records of every level in a flight recorder" },
  view: { help: "serve a live page of the logs on loopback" },
  control: { help: "let `logweave level PID` change levels while it runs" },
  otlp: { takes: "URL", help: "also send the records to an OpenTelemetry collector" },
  exclusive: { help: "silence the libraries' own files and transports too" },
  "no-stdio": { help: "leave stdout, stderr and console alone" },
  stderr: { help: "write records to stderr, and leave stdout to the program's protocol" },
};

/** The environment variable that stands for an option. */
export function variableOf(flag: string): string {
  return `LOGWEAVE_${flag.toUpperCase().replaceAll("-", "_")}`;
}

import { isatty } from "node:tty";
import { parseArgs } from "node:util";
import { Level, type RedactionOptions, type Renderer } from "@logweave/core";
import { loadConfiguration } from "@logweave/core/internal";
import { type ParseOptions, parseLine } from "@logweave/parse";
import { rendererFor } from "../options/format.ts";
import type { Entry } from "./entry.ts";
import { filterOf } from "./filter.ts";

export const HELP = `Usage: logweave show [options] [FILE...]

Prints the records in log files, or on stdin (also named -). It reads JSON
lines, logfmt, text, gzip and flight recordings, and merges files by time.

  --format FORMAT       pretty, text, json, html, logfmt, ecs, gcp, datadog or
                        pino (default: pretty on a terminal, otherwise json)
  --level [NAME=]LEVEL  the lowest level to show, for all or for one logger
  --where QUERY         only records that match, such as
                        'res.statusCode>=500 logger=db -healthz'
  --since TIME          from this time: 2026-03-01T10:00, 10:00, or 15m ago
  --until TIME          before this time
  -f, --follow          wait for new records, also after a file is rotated
  --view                serve the records as a page on loopback
  --hide PATH           leave a field out, such as req.headers
  --redact KEY          mask the values of this key
  --redact-common       mask the usual credentials
  --pattern REGEX       read lines by named groups: time, level, logger, message
  --logger-field KEY    the field that names the logger
  --custom-level NAME=N  the rank of a level of your own, such as AUDIT=950
  --config FILE         take parse, redact and hide from this configuration
  -h, --help            show this help

--level, --where, --hide, --redact, --pattern and --custom-level may be repeated.
`;

/** What the command line asks for. */
export interface Request {
  readonly files: readonly string[];
  readonly renderer: Renderer<string>;
  readonly wanted: (entry: Entry) => boolean;
  readonly parse: ParseOptions;
  readonly redactions: readonly RedactionOptions[];
  readonly hide: readonly string[];
  readonly follow: boolean;
  readonly view: boolean;
}

const OPTIONS = {
  format: { type: "string" },
  level: { type: "string", multiple: true },
  where: { type: "string", multiple: true },
  since: { type: "string" },
  until: { type: "string" },
  follow: { type: "boolean", short: "f" },
  view: { type: "boolean" },
  hide: { type: "string", multiple: true },
  redact: { type: "string", multiple: true },
  "redact-common": { type: "boolean" },
  pattern: { type: "string", multiple: true },
  "logger-field": { type: "string" },
  "custom-level": { type: "string", multiple: true },
  config: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

/** Throws an error that names the mistake. */
export function readRequest(args: readonly string[]): Request | "help" {
  const { values, positionals } = parseArgs({ args: withJoinedValues(args), options: OPTIONS, allowPositionals: true });
  if (values.help) return "help";
  if (positionals.filter((file) => file === "-").length > 1) throw new Error("stdin can be read only once");
  if (values.view && values.format !== undefined) throw new Error("--view shows a page, so it takes no --format");
  const list = (items: string[] = []): string[] => items.flatMap((item) => item.split(",")).map((item) => item.trim());
  const { options, redactions } = loadConfiguration(values.config);
  const configured = typeof options.parse === "object" ? options.parse : {};
  const censor = redactions.find((rules) => rules.censor !== undefined)?.censor;
  const hide = [...(options.hide ?? []), ...list(values.hide)];
  const [keys, common] = [list(values.redact), values["redact-common"]];
  for (const definition of list(values["custom-level"])) defineLevel(definition);
  const parse = {
    patterns: [...(values.pattern ?? []), ...(configured.patterns ?? [])],
    loggerField: values["logger-field"] ?? configured.loggerField,
  };
  try {
    parseLine("", parse);
  } catch (error) {
    throw new Error(
      (error as Error).message
        .replace(/^parseLine: patterns\[\d+\]/, "--pattern")
        .replace("parseLine: loggerField", "--logger-field"),
    );
  }
  return {
    files: positionals,
    renderer: rendererFor(values.format ?? (isatty(1) ? "pretty" : "json"), { hide }),
    wanted: filterOf({ ...values, level: list(values.level) }),
    parse,
    redactions: [...redactions, ...(keys.length > 0 || common ? [{ keys, common, censor }] : [])],
    hide,
    follow: values.follow === true,
    view: values.view === true,
  };
}

/** A line has only its level's name. Once the level is defined, the parser and the filters know its rank. */
function defineLevel(definition: string): void {
  const [, name, rank] = /^([^=]+)=(-?\d{1,9})$/.exec(definition) ?? [];
  if (name === undefined)
    throw new Error(`--custom-level takes a name and a number, as in AUDIT=950, not "${definition}"`);
  if (Object.hasOwn(Level, name.toUpperCase())) throw new Error(`--custom-level: ${name} is a standard level`);
  new Level(name, Number(rank));
}

/** `parseArgs` refuses a value that starts with a dash, as the query in `--where -healthz` does. */
function withJoinedValues(args: readonly string[]): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    const isValue = /^--(?:where|since|until|pattern)$/.test(joined.at(-1) ?? "") && !joined.includes("--");
    joined.push(isValue && !arg.startsWith("--") ? `${joined.pop()}=${arg}` : arg);
  }
  return joined;
}

import { isatty } from "node:tty";
import { parseArgs } from "node:util";
import { consoleSink, droppedRecords, type Renderer } from "@logweave/core";
import { type Recording, readRecording } from "@logweave/spool";
import { complain, misused } from "../options/complain.ts";
import { rendererFor } from "../options/format.ts";
import { remarksOn } from "../show/recording.ts";

const HELP = `Usage: logweave dump [--format FORMAT] FILE

Prints the records in a flight recorder's file, oldest first. The files of
further writers (FILE.1, FILE.2, ...) are merged in by time. Torn or damaged
records are skipped, and counted on stderr.

  --format FORMAT   pretty, text, json, html, logfmt, ecs, gcp, datadog or pino
                    (default: pretty on a terminal, otherwise json)
  -h, --help        show this help
`;

/** Records between waits for the reader, which keeps the output's backlog small. */
const BATCH = 1000;

/** `logweave dump`. Gives the exit status: 0 even if some records are damaged, 1 if reading or writing fails. */
export async function dumpCommand(args: string[]): Promise<number> {
  let request: ReturnType<typeof parse>;
  try {
    request = parse(args);
  } catch (error) {
    return misused("dump", error);
  }
  if (request === "help") {
    process.stdout.write(HELP);
    return 0;
  }
  let recording: Recording;
  try {
    recording = readRecording(request.file);
  } catch (error) {
    complain(error);
    return 1;
  }
  const sink = consoleSink(request.renderer);
  let count = 0;
  for (const record of recording) {
    sink.log(record);
    if (++count % BATCH === 0) await sink.flush?.();
  }
  await sink.close?.();
  for (const file of recording.files) {
    for (const remark of remarksOn(file, recording)) complain(`${file.path}: ${remark}`);
  }
  return droppedRecords() > 0 ? 1 : 0;
}

function parse(args: string[]): "help" | { file: string; renderer: Renderer<string> } {
  const { values, positionals } = parseArgs({
    args,
    options: { format: { type: "string" }, help: { type: "boolean", short: "h" } },
    allowPositionals: true,
  });
  if (values.help) return "help";
  const [file] = positionals;
  if (!file || positionals.length > 1) throw new Error("dump needs exactly one FILE");
  return { file, renderer: rendererFor(values.format ?? (isatty(1) ? "pretty" : "json")) };
}

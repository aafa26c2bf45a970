import { isatty } from "node:tty";
import { droppedRecords, PrettyRenderer, redacting, type Sink } from "@logweave/core";

import { complain, misused } from "../options/complain.ts";
import type { Entry } from "../show/entry.ts";
import { merged } from "../show/merge.ts";
import { stdoutSink } from "../show/output.ts";
import { withoutRepeatedProcess } from "../show/repeats.ts";
import { HELP, type Request, readRequest } from "../show/request.ts";
import { Source } from "../show/source.ts";
import { viewerSink } from "../show/viewer.ts";

/** `logweave show`. Gives the exit status: 0 even if some lines are damaged, 1 if reading or writing fails. */
export async function showCommand(args: string[]): Promise<number> {
  let request: Request | "help";
  let sink: Sink;
  try {
    request = readRequest(args);
    if (request === "help") {
      process.stdout.write(HELP);
      return 0;
    }
    if (request.files.length === 0 && isatty(0)) throw new Error("show needs a FILE, or text on stdin");
    // Wrong options are refused before the viewer starts or a page's head is printed.
    for (const rules of request.redactions) redacting(rules, { log() {} });
    sink = request.view ? await viewerSink(request) : stdoutSink(request.renderer);
  } catch (error) {
    return misused("show", error);
  }
  const { files, redactions, wanted, view } = request;
  const recordings = new Set<string>();
  const sources = (files.length === 0 ? ["-"] : files).map((file) => new Source(file, request, recordings));
  const isPretty = !view && request.renderer instanceof PrettyRenderer;
  const recordOf = isPretty ? withoutRepeatedProcess() : ({ record }: Entry) => record;
  const output = redactions.reduce((inner, rules) => redacting(rules, inner), sink);

  const batches = sources.map((source) => source.batches());
  for await (const batch of merged(batches, request.follow)) {
    for (const entry of batch) if (wanted(entry)) output.log(recordOf(entry));
    // Waiting for the reader keeps memory flat.
    await sink.flush?.();
  }
  const failed = sources.every((source) => source.failed);
  if (!view || failed) await sink.close?.();
  else complain("all records are read; press Ctrl+C to stop the viewer");
  return sources.some((source) => source.failed) || droppedRecords() > 0 ? 1 : 0;
}

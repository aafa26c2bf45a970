import { basename } from "node:path";
import { isatty } from "node:tty";
import { type Sink, wrap } from "@logweave/core";
import { hiding } from "@logweave/core/internal";
import type { Request } from "./request.ts";

/** The most that the viewer keeps. */
const HISTORY = 500_000;

/** Starts the viewer, which keeps the process alive. For a person at a terminal it also opens the browser. */
export async function viewerSink({ files, hide }: Request): Promise<Sink> {
  const { browserSink } = await import("@logweave/viewer");
  const title = files.map((file) => (file === "-" ? "stdin" : basename(file))).join(", ") || "stdin";
  const viewer = browserSink({ title, history: HISTORY, keepAlive: true, open: isatty(1) });
  const hidden = hiding({ hide }, "--hide");
  return hidden === undefined ? viewer : wrap(viewer, (record) => viewer.log(hidden(record)));
}

import { appendFileSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { counted } from "@logweave/core/internal";
import { type RecordedFile, type Recording, readRecording } from "@logweave/spool";
import type { Piece } from "./bytes.ts";

/** Reads the recording in a file and its siblings, and adds their paths to `seen`. Undefined if it was read already. */
export function recordingIn(path: string, seen: Set<string>): Recording | undefined {
  if (seen.has(realpathSync(path))) return undefined;
  const recording = readRecording(path);
  for (const file of recording.files) seen.add(file.path);
  return recording;
}

/** Reads a recording that comes through a pipe or out of gzip, by way of a temporary file. */
export async function recordingFrom(pieces: AsyncIterable<Piece>): Promise<Recording> {
  const folder = mkdtempSync(join(tmpdir(), "logweave-show-"));
  try {
    for await (const piece of pieces) if (typeof piece !== "string") appendFileSync(join(folder, "copy"), piece);
    return readRecording(join(folder, "copy"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What a reader should know about one of a recording's files. */
export function* remarksOn(
  { records, damaged, state, pid, crashCopy }: RecordedFile,
  { files }: Recording,
): Generator<string> {
  if (files.length > 1) yield `${counted(records, "record")} merged`;
  if (state === "crashed") yield `process ${pid} did not end normally`;
  if (state === "recording") yield `process ${pid} is still recording`;
  if (damaged > 0) yield `skipped ${counted(damaged, "torn or damaged record")}`;
  if (crashCopy) yield `the records up to an earlier crash are kept in ${crashCopy}`;
}

// Without a wrapper, each process prints for itself, and the first one serves the viewer. The others append copies of
// their records to a file in the shared folder. Unlike a pipe, that never makes them wait for a parent that is busy.
import { fileSink, type Sink, tap } from "@logweave/core";
import { reportDropped } from "@logweave/core/bridge";
import { statOf } from "@logweave/core/internal";
import { FrameReader } from "./frame-reader.ts";
import { frameRenderer, Kind } from "./frames.ts";
import { recordIn, rememberLevel, rememberLogger } from "./receive.ts";
import { sendLoggerNames } from "./send.ts";
import { POLL_MILLIS } from "./shared-folder.ts";

const fs = process.getBuiltinModule("node:fs");
const { setInterval } = process.getBuiltinModule("node:timers");

/** The file holds nothing but frames, so any mark will do. */
const MARK = "feed";
/** The reader starts a new file at this size. */
const ROTATE_BYTES = 4_000_000;
/** A file this large has no reader any more, or one that is blocked. */
const MAX_BYTES = 64_000_000;

const fileIn = (folder: string): string => process.getBuiltinModule("node:path").join(folder, "records");

/** In a descendant: sends the names of its loggers and, if `records` is true, its records. */
export function writeFeed(folder: string, records: boolean): void {
  const file = fileIn(folder);
  if (statOf(file) === undefined) return;
  sendLoggerNames(MARK, (text) => fs.appendFile(file, text, () => {}));
  if (!records) return;
  const output = fileSink(file, frameRenderer(MARK, Kind.record));
  let size: bigint | undefined = 0n;
  tap({
    log(record) {
      // The folder goes when the viewer does.
      if (size === undefined) return;
      if (size < MAX_BYTES) output.log(record);
      else reportDropped("the viewer", "the process that serves it is not reading");
    },
  });
  setInterval(() => {
    size = statOf(folder) && (statOf(file)?.size ?? 0n);
  }, POLL_MILLIS).unref();
}

/** In the first process: remembers the loggers of the others, and gives their records to the viewer. */
export function readFeed(folder: string, viewer: Sink | undefined): void {
  const file = fileIn(folder);
  const open = (): { fd: number; size: number; reader: FrameReader } => ({
    fd: fs.openSync(file, "a+"),
    size: 0,
    reader: new FrameReader(MARK, {
      raw() {},
      frame(kind, json) {
        if (kind === Kind.names) JSON.parse(json).forEach(rememberLogger);
        else if (kind === Kind.level) rememberLevel(json);
        else viewer?.log(recordIn(json));
      },
    }),
  });
  const chunk = Buffer.allocUnsafeSlow(65_536);
  const drain = (feed: ReturnType<typeof open>): void => {
    for (let length = chunk.length; length === chunk.length; feed.size += length) {
      length = fs.readSync(feed.fd, chunk, 0, chunk.length, feed.size);
      feed.reader.write(chunk.subarray(0, length));
    }
  };
  let current = open();
  let previous: typeof current | undefined;
  setInterval(() => {
    try {
      // Writers take a moment to notice that the file has been replaced.
      if (previous !== undefined) {
        drain(previous);
        fs.closeSync(previous.fd);
        previous = undefined;
      }
      drain(current);
      if (current.size < ROTATE_BYTES) return;
      fs.rmSync(file);
      [previous, current] = [current, open()];
    } catch (error) {
      reportDropped("the viewer", error);
    }
  }, POLL_MILLIS).unref();
}

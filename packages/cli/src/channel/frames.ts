// Node processes send their records to the wrapper through the same pipe as their raw output, which keeps the two in
// order. A frame is one line: the command's mark, a letter for its kind, and JSON. The system never splits a write of
// up to PIPE_BUF bytes, so a longer frame is sent in parts of that size, each with the name of its sender.
import { JsonRenderer, Level, type LogRecord, type Renderer } from "@logweave/core";
import { RENDER_BYTES } from "@logweave/core/internal";

/** The kinds of frame. */
export const Kind = {
  record: "r",
  /** A record that is below its logger's level, and only for the flight recorder. */
  hidden: "h",
  /** A stream's name, and what is to be drawn on its terminal. */
  drawing: "d",
  /** The record of a drawn line, which is on the screen already. */
  drawn: "s",
  /** The names of the sender's loggers. */
  names: "n",
  /** The name and value of a custom level, ahead of a record that has only its name. */
  level: "l",
  /** Text for the real stderr. */
  report: "e",
  part: "+",
  lastPart: ".",
} as const;

const PIPE_BUF = process.platform === "linux" ? 4096 : 512;
/** Leaves room for the mark and the sender's name, at three bytes for each character. */
const PART_LENGTH = Math.floor((PIPE_BUF - 48) / 3);

/** Makes the mark that begins each frame of one command: a control character, and letters that no text has by chance. */
export function newMark(): string {
  return Math.random().toString(36).slice(2, 8).padEnd(6, "0");
}

/** The text with which frames begin. The control character stays out of the environment. */
export const headOf = (mark: string): string => `\x1e${mark}`;

/** A frame without its last line break. */
export function frame(mark: string, kind: string, json: string): string {
  const whole = headOf(mark) + kind + json;
  if (whole.length <= PART_LENGTH || Buffer.byteLength(whole) < PIPE_BUF) return whole;
  const sender = `${process.pid}.${process.getBuiltinModule("node:worker_threads").threadId}`;
  const text = kind + json;
  const parts: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PART_LENGTH;
    // The two halves of a surrogate pair stay together.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end--;
    parts.push(`${headOf(mark)}${end < text.length ? Kind.part : Kind.lastPart}${sender} ${text.slice(start, end)}`);
  }
  return parts.join("\n");
}

/** Renders a record as a frame. Its JSON is the default line with `pid`, which the wrapper can pass on unread. */
export function frameRenderer(mark: string, kind: string): Renderer<string> {
  const json: Renderer<string> = new JsonRenderer();
  const head = Buffer.from(headOf(mark) + kind);
  const ending = `,"pid":${process.pid}}`;
  const endingBytes = Buffer.from(ending);
  const hasPid = (record: LogRecord): boolean => record.fields?.pid !== undefined;
  const sent = new WeakSet<Level>();
  const levelFrame = (level: Level | undefined): string =>
    level === undefined || sent.has(level) || Object.hasOwn(Level, level.name)
      ? ""
      : `${frame(mark, Kind.level, JSON.stringify([level.name, level.value]))}\n`;
  return {
    // This text may be made in advance and never written, so its level does not count as sent.
    render(record: LogRecord) {
      const line = json.render(record);
      return levelFrame(record.level) + frame(mark, kind, hasPid(record) ? line : line.slice(0, -1) + ending);
    },
    [RENDER_BYTES](record, out) {
      const before = out.length;
      const { level } = record;
      const isNew = level !== undefined && !sent.has(level);
      if (isNew) out.writeText(levelFrame(level));
      const start = out.length;
      out.writeBytes(head);
      if (!json[RENDER_BYTES]?.(record, out)) {
        out.length = before;
        return false;
      }
      if (isNew) sent.add(level);
      if (!hasPid(record)) {
        out.length--;
        out.writeBytes(endingBytes);
      }
      if (out.length - start >= PIPE_BUF) {
        const line = out.text(start + head.length);
        out.length = start;
        out.writeText(frame(mark, kind, line));
      }
      return true;
    },
  };
}

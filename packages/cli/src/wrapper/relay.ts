import type { Socket } from "node:net";
import { reportDropped } from "@logweave/core/bridge";
import { FrameReader } from "../channel/frame-reader.ts";
import type { MergedStream } from "./merged-stream.ts";
import { Pacing } from "./pacing.ts";
import { WholeLines } from "./whole-lines.ts";

/** After this much raw output, the relay waits until the reader has taken it, as the program itself would have. */
const RAW_WINDOW_BYTES = 1_000_000;

/** Reads one of the command's pipes into the merged stream. */
export class Relay {
  readonly name: "stdout" | "stderr";
  readonly pipe: Socket;
  /** Resolves when every process has closed the pipe. */
  readonly closed: Promise<void>;
  readonly #reader: FrameReader;
  #rawBytes = 0;

  constructor(name: "stdout" | "stderr", pipe: Socket, mark: string, merged: MergedStream) {
    this.name = name;
    this.pipe = pipe;
    const write = (bytes: Buffer): void => merged.raw(name, bytes);
    const lines = merged.showsPrompts(name) ? new WholeLines(write) : undefined;
    this.#reader = new FrameReader(mark, {
      raw: (borrowed) => {
        const bytes = Buffer.from(borrowed);
        this.#rawBytes += bytes.length;
        if (lines) lines.write(bytes);
        else write(bytes);
      },
      records(bytes) {
        lines?.release();
        return merged.passOn(bytes);
      },
      frame(kind, json) {
        lines?.release();
        merged.frame(kind, json);
      },
    });
    const pacing = new Pacing();
    pipe.on("data", (chunk: Buffer) => {
      this.#reader.write(chunk);
      if (this.#rawBytes > RAW_WINDOW_BYTES) void this.#awaitReader(merged);
      // The command then learns that its reader has left, just as it would without the wrapper.
      if (merged.isClosed(name)) pipe.destroy();
      pacing.afterChunk(chunk.length);
    });
    pipe.on("end", () => {
      this.#reader.end();
      lines?.release();
      const { unfinished } = this.#reader;
      if (unfinished > 0)
        reportDropped("the command's output", "a process ended in the middle of a record", unfinished);
    });
    this.closed = new Promise((resolve) => pipe.on("error", () => {}).on("close", () => resolve()));
  }

  /** Whether another process could take over the pipe now, with nothing lost. */
  get idle(): boolean {
    return this.pipe.destroyed || (!this.pipe.isPaused() && this.#reader.unfinished === 0);
  }

  async #awaitReader(merged: MergedStream): Promise<void> {
    this.#rawBytes = 0;
    this.pipe.pause();
    await merged.flush();
    this.pipe.resume();
  }
}

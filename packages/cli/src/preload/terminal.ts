import type { Sink } from "@logweave/core";
import { shared } from "@logweave/core/bridge";
import { type Destination, destinationSink, isOffScreen, withStandbyOf } from "@logweave/core/internal";
import { frame, frameRenderer, Kind } from "../channel/frames.ts";

const METHODS = [
  "getColorDepth",
  "hasColors",
  "cursorTo",
  "moveCursor",
  "clearLine",
  "clearScreenDown",
  "getWindowSize",
] as const;

/** Which of these streams are terminals, with their sizes, in the form that {@link poseAsTerminal} takes. */
export function describeTerminals(names: readonly ("stdout" | "stderr")[]): string {
  const { isatty } = process.getBuiltinModule("node:tty");
  const terminals = names.filter((name) => isatty(name === "stdout" ? 1 : 2));
  return terminals.map((name) => `${name}=${process[name].getWindowSize().join("x")}`).join();
}

/**
 * Makes a pipe to a wrapper look like the terminal that lies behind the wrapper, if one does. Prompts and spinners ask
 * the stream before they draw, and the wrapper passes on what they draw.
 */
export function poseAsTerminal(name: "stdout" | "stderr", terminals = ""): void {
  const [, columns, rows] = new RegExp(`${name}=(\\d+)x(\\d+)`).exec(terminals) ?? [];
  if (columns === undefined) return;
  const { WriteStream } = process.getBuiltinModule("node:tty");
  Object.assign(process[name], { isTTY: true, columns: Number(columns), rows: Number(rows) });
  for (const method of METHODS) Object.assign(process[name], { [method]: WriteStream.prototype[method] });
}

/**
 * Sends drawing in frames, in order with the records. As raw output, the wrapper would have to tell it from lines again,
 * without knowing where a write ends or whether stdin is in raw mode. Returns the sink to use in place of `output`.
 */
export function drawThroughWrapper(output: Sink, pipe: Destination, mark: string): Sink {
  const terminal = shared<{ draw?: unknown }>("stdio.terminal", () => ({}));
  terminal.draw = (stream: string, text: string) =>
    pipe.write(`${frame(mark, Kind.drawing, JSON.stringify([stream, text]))}\n`, true);
  const drawn = destinationSink(pipe, frameRenderer(mark, Kind.drawn));
  return withStandbyOf(output, {
    log: (record) => (isOffScreen() ? drawn : output).log(record),
    flush: () => output.flush?.(),
    close: () => output.close?.(),
  });
}

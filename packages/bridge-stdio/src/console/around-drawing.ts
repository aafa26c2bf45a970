import type { PrintedOutput } from "@logweave/core/bridge";
import { splitAtCodes } from "../terminal/codes.ts";

/**
 * A spinner may hook a stream, to erase itself before each line and draw itself again after it. This passes those two
 * parts on to the terminal, below the hook, and gives `emit` the lines between them.
 */
export function aroundDrawing({ text, stream }: PrintedOutput, emit: (lines: string) => void): void {
  const items = process[stream].isTTY ? splitAtCodes(text) : [];
  const at = items.findIndex((item) => item.includes("\n"));
  const item = items[at];
  if (item === undefined || items.length === 1) {
    emit(text);
    return;
  }
  const start = items.slice(0, at).join("").length;
  const end = start + item.lastIndexOf("\n") + 1;
  const { write } = Object.getPrototypeOf(process[stream]);
  write.call(process[stream], text.slice(0, start));
  emit(text.slice(start, end));
  write.call(process[stream], text.slice(end));
}

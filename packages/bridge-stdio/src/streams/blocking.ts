import type { Writable } from "node:stream";

interface Socket extends Writable {
  readonly isTTY?: boolean;
  readonly _handle?: { setBlocking?(blocking: boolean): unknown };
}

/**
 * Sets the mode of the pipe behind a standard stream. Node makes the pipe non-blocking as soon as the stream is first
 * asked for, and a program that writes by descriptor, as `fs.writeFileSync(1, text)` does, then fails on a full pipe.
 * Since we ask for the stream where the program might not have, we undo that for as long as nothing is written through it.
 */
export function setBlocking(stream: Socket, blocking: boolean): void {
  // Terminals, and pipes on Windows, always block.
  if (!stream.isTTY && process.platform !== "win32") stream._handle?.setBlocking?.(blocking);
}

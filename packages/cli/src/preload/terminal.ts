const METHODS = [
  "getColorDepth",
  "hasColors",
  "cursorTo",
  "moveCursor",
  "clearLine",
  "clearScreenDown",
  "getWindowSize",
] as const;

/** The size of this process's terminal, in the form that {@link poseAsTerminal} takes. */
export function terminalSize(): string {
  const { columns = 80, rows = 24 } = process.stdout.isTTY ? process.stdout : process.stderr;
  return `${columns}x${rows}`;
}

/**
 * Makes a pipe to a wrapper look like the terminal that lies behind the wrapper. Prompts and spinners ask the stream
 * before they draw, and the wrapper passes on what they draw.
 */
export function poseAsTerminal(stream: NodeJS.WriteStream, size: string): void {
  const { WriteStream } = process.getBuiltinModule("node:tty");
  const [columns, rows] = size.split("x").map(Number);
  Object.assign(stream, { isTTY: true, columns, rows });
  for (const method of METHODS) Object.assign(stream, { [method]: WriteStream.prototype[method] });
}

import { uncaptured } from "../delivery/sink.ts";
import { shared } from "../process/shared.ts";
import { patch } from "./patch.ts";

const withholding = (): { depth: number } => shared("withholding", () => ({ depth: 0 }));

/** Whether {@link withheldOutput} is at work. A library that prints by descriptor must then use the stream instead. */
export function isWithholding(): boolean {
  return withholding().depth > 0;
}

/** stdout and stderr, and the console's own streams where a test runner has given it some. */
export function printingStreams(): NodeJS.WriteStream[] {
  const { stdout, stderr } = process;
  const { _stdout = stdout, _stderr = stderr } = console as { _stdout?: typeof stdout; _stderr?: typeof stderr };
  return _stdout === stdout && _stderr === stderr ? [stdout, stderr] : [...new Set([stdout, stderr, _stdout, _stderr])];
}

/**
 * Runs a destination that the application wrote, and holds back what it prints meanwhile. Returns that text, or
 * undefined if it printed nothing. No bridge captures anything during the action. Writes to stderr that match
 * `spared`, such as a library's own diagnostics, are not part of the result, and go out afterwards.
 */
export function withheldOutput(action: () => void, spared?: RegExp): string | undefined {
  let printed: string | undefined;
  const kept: string[] = [];
  const undos = printingStreams().map((stream) =>
    patch(stream, "write", () => (chunk: string | Uint8Array, ...rest: unknown[]) => {
      const text = typeof chunk === "string" ? chunk : Buffer.from(chunk).toString();
      if (stream === process.stderr && spared?.test(text)) kept.push(text);
      else printed = (printed ?? "") + text;
      const callback = rest.at(-1);
      if (typeof callback === "function") process.nextTick(callback);
      return true;
    }),
  );
  const state = withholding();
  state.depth++;
  try {
    uncaptured(action);
  } finally {
    state.depth--;
    for (const undo of undos) undo();
  }
  for (const text of kept) process.stderr.write(text);
  return printed;
}

import { patch } from "./patch.ts";
import { withheldOutput } from "./printing.ts";

interface Stream {
  write(chunk: unknown, ...rest: unknown[]): boolean;
}

/**
 * Like `withheldOutput`, but also when a test runner has given the console streams of its own. Writes to stderr that
 * match `spared`, such as a library's own diagnostics, are not part of the result, and go out afterwards.
 */
export function withheldConsoleOutput(action: () => void, spared?: RegExp): string | undefined {
  const { _stdout, _stderr } = console as { _stdout?: Stream; _stderr?: Stream };
  const stdout: Stream = process.stdout;
  const stderr: Stream = process.stderr;
  const others = [_stdout, _stderr].filter((stream) => stream !== undefined && stream !== stdout && stream !== stderr);
  const kept: string[] = [];
  const spare =
    (write: Stream["write"]) =>
    (chunk: unknown, ...rest: unknown[]) =>
      typeof chunk === "string" && spared?.test(chunk) ? kept.push(chunk) > 0 : write.call(stderr, chunk, ...rest);
  const printed = withheldOutput(() => {
    const undos = others.map((stream) => patch(stream as Stream, "write", () => stdout.write.bind(stdout)));
    if (spared !== undefined) undos.push(patch(stderr, "write", spare));
    try {
      action();
    } finally {
      for (const undo of undos.reverse()) undo();
    }
  });
  for (const text of kept) stderr.write(text);
  return printed;
}

import { uncaptured } from "../delivery/sink.ts";
import { currentThreadId, host } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import { DescriptorOutput } from "./descriptor-output.ts";
import type { Destination } from "./destination.ts";

/**
 * The process's stdout or stderr, below the streams and so below any bridge; in a browser, its console.
 * All sinks share one batch, which keeps their order, and closing only flushes it.
 */
export function standardOutput(stream: "stdout" | "stderr"): Destination {
  return shared<Destination>(stream, () => {
    const node = host();
    if (!node) return browserConsole(stream === "stdout" ? "log" : "error");
    // Making the stream is what puts a pipe into non-blocking mode.
    if (currentThreadId() === 0) void node[stream];
    const output = new DescriptorOutput(stream === "stdout" ? 1 : 2, stream);
    // The Windows console takes text through its stream alone, which converts it from UTF-8.
    const viaStream = output.terminal && node.platform === "win32";
    return {
      terminal: output.terminal,
      write: viaStream
        ? (text) => void uncaptured(() => node[stream].write(text))
        : (text, urgent, millis) => output.write(text, urgent, millis),
      get readerGone() {
        return output.readerGone;
      },
      writeBytes: viaStream ? undefined : (bytes) => output.writeBytes(bytes),
      flush: () => output.flush(),
      close: () => output.flush(),
    };
  });
}

function browserConsole(method: "log" | "error"): Destination {
  return { terminal: false, write: (text) => console[method](text.replace(/\n$/, "")), flush() {}, close() {} };
}

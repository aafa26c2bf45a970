import { type Sink, tap } from "@logweave/core";
import { patch } from "@logweave/core/bridge";
import { flushPending, standardOutput } from "@logweave/core/internal";

/** `process.kill` on oneself, with which signal handlers often end, and `process.abort` skip the exit event. */
export function flushBeforeKill(): void {
  for (const method of ["kill", "abort"] as const) {
    patch(process, method, (original) => (...args: unknown[]) => {
      flushPending();
      return original.apply(process, args as never);
    });
  }
}

/**
 * A program that prints into a closed pipe gets an EPIPE error, which ends it unless it listens. Captured text never
 * meets the pipe, so this stands in for that, quietly; otherwise `logweave run app.js | head` might never return.
 */
export function endWithReader(): void {
  const stdout = standardOutput("stdout");
  const watcher: Sink = {
    log({ source }) {
      if (!stdout.readerGone || (source !== "stdout" && source !== "console")) return;
      watching.unbind();
      setImmediate(() => {
        const error = Object.assign(new Error("write EPIPE"), { code: "EPIPE", syscall: "write" });
        // A stream that is piped into stdout listens too, but only to pass the error on.
        if (process.stdout.listeners("error").every(({ name }) => name === "onerror")) process.exit();
        process.stdout.emit("error", error);
      });
    },
  };
  const watching = tap(watcher);
}

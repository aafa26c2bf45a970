// Writes waiting output before the calls that end the process or start a child.
import { patch, shared } from "@logweave/core/bridge";
import { flushPending, tree } from "@logweave/core/internal";

/** For each stream, the stdio bridge's way to pass on the text that it holds. */
const unfinishedText = (): Record<string, () => void> => shared("stdio.unfinished", () => ({}));

/**
 * `process.kill` on oneself, with which signal handlers often end, and `process.abort` skip the exit event.
 * `process.exit` ends in `reallyExit`, also after the application has removed all listeners of that event.
 */
export function flushBeforeKill(): void {
  for (const method of ["kill", "abort", "reallyExit" as "abort"] as const) {
    patch(process, method, (original) => (...args: unknown[]) => {
      if (method !== "kill" || endsThisProcess(args)) for (const passOn of Object.values(unfinishedText())) passOn();
      flushPending();
      return original.apply(process, args as never);
    });
  }
}

function endsThisProcess([pid, signal = "SIGTERM"]: unknown[]): boolean {
  return (pid === process.pid || Number(pid) <= 0) && signal !== 0 && process.listenerCount(String(signal)) === 0;
}

/** Writes all that is complete, so that a child's output comes after it. */
export function flushBeforeChild(): void {
  // An error line may be waiting for its stack trace.
  tree().beforeNextRecord?.();
  flushPending();
}

// The calls before which nothing may be left waiting.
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
      const isFatal = method !== "kill" || (args[1] !== 0 && (args[0] === process.pid || Number(args[0]) <= 0));
      if (isFatal) for (const passOn of Object.values(unfinishedText())) passOn();
      flushPending();
      return original.apply(process, args as never);
    });
  }
}

/** Writes all that is complete, so that a child's output comes after it. */
export function flushBeforeChild(): void {
  // An error line may be waiting for its stack trace.
  tree().beforeNextRecord?.();
  flushPending();
}

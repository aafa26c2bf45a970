import { shared } from "../process/shared.ts";
import { uncaptured } from "../sinks/sink.ts";
import { patch } from "./patch.ts";

const withholding = (): { depth: number } => shared("withholding", () => ({ depth: 0 }));

/** Whether {@link withheldOutput} is at work. A library that prints by descriptor must then use the stream instead. */
export function isWithholding(): boolean {
  return withholding().depth > 0;
}

/**
 * Runs a destination that the application wrote, and holds back what it writes to stdout and stderr meanwhile.
 * Returns that text, or undefined if it printed nothing. No bridge captures anything during the action.
 */
export function withheldOutput(action: () => void): string | undefined {
  let printed: string | undefined;
  const collect = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    printed = (printed ?? "") + (typeof chunk === "string" ? chunk : Buffer.from(chunk).toString());
    const callback = rest.at(-1);
    if (typeof callback === "function") process.nextTick(callback);
    return true;
  };
  const undoOut = patch(process.stdout, "write", () => collect);
  const undoErr = patch(process.stderr, "write", () => collect);
  const state = withholding();
  state.depth++;
  try {
    uncaptured(action);
  } finally {
    state.depth--;
    undoErr();
    undoOut();
  }
  return printed;
}

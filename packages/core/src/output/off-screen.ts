// What a program draws on a terminal is shown as it is, and its lines are recorded later. They must not appear twice.
import { shared } from "../process/shared.ts";
import { standardOutput } from "./standard-output.ts";

/** How this thread reaches the terminal. Shared by all copies, so it may only grow. */
export interface TerminalRoute {
  /** Whether {@link offScreen} is running. */
  offScreen: boolean;
  /** Takes drawing in place of its stream, where the terminal belongs to another process. */
  draw?(stream: "stdout" | "stderr", text: string): void;
}

export function terminalRoute(): TerminalRoute {
  return shared("terminal.route", () => ({ offScreen: false }));
}

/** Runs an action whose records go to every output except stdout or stderr on a terminal. */
export function offScreen(action: () => void): void {
  const route = terminalRoute();
  const terminals = [standardOutput("stdout"), standardOutput("stderr")].filter(({ terminal }) => terminal);
  const redirects = terminals.map((output) => output.redirect?.(() => {}));
  route.offScreen = true;
  try {
    action();
  } finally {
    route.offScreen = false;
    for (const [index, output] of terminals.entries()) output.redirect?.(redirects[index]);
  }
}

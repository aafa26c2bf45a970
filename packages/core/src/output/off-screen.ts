// What a program draws on a terminal is shown as it is, and its lines are recorded later. They must not appear twice.
import { shared } from "../process/shared.ts";
import { standardOutput } from "./standard-output.ts";

const state = (): { running: boolean } => shared("offScreen", () => ({ running: false }));

/** Whether {@link offScreen} is running. */
export const isOffScreen = (): boolean => state().running;

/** Runs an action whose records go to every output except stdout or stderr on a terminal, where their text is already. */
export function offScreen(action: () => void): void {
  const terminals = [standardOutput("stdout"), standardOutput("stderr")].filter(({ terminal }) => terminal);
  const redirects = terminals.map((output) => output.redirect?.(() => {}));
  const outer = isOffScreen();
  state().running = true;
  try {
    action();
  } finally {
    state().running = outer;
    for (const [index, output] of terminals.entries()) output.redirect?.(redirects[index]);
  }
}

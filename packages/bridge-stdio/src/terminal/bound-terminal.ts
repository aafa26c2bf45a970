import { shared } from "@logweave/core/bridge";
import type { Terminal } from "./terminal.ts";

/** While stdio is bound, its terminal. The console bridge tells it of each call, whose line would have been on the screen. */
export function boundTerminal(): { current?: Pick<Terminal, "passRecord"> } {
  return shared("stdio.terminal", () => ({}));
}

import { shared } from "@logweave/core/bridge";
import type { StreamName } from "../text/pending-text.ts";
import type { Terminal } from "./terminal.ts";

interface BoundTerminal {
  /** Set while stdio is bound. The console bridge tells it of each call, whose line would have been on the screen. */
  current?: Pick<Terminal, "passRecord">;
  /** Set by the preload where the terminal belongs to a wrapper. It takes drawing in place of the stream. */
  draw?(stream: StreamName, text: string): void;
}

/** This thread's terminal. */
export function boundTerminal(): BoundTerminal {
  return shared("stdio.terminal", () => ({}));
}

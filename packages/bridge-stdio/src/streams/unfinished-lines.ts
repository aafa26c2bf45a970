import { shared } from "@logweave/core/internal";

/** While stdio is bound, the way to pass on each stream's unfinished line, such as a prompt. */
export function unfinishedLines(): { stdout?: () => void; stderr?: () => void } {
  return shared("stdio.unfinished", () => ({}));
}

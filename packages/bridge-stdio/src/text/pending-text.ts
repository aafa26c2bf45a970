import { shared } from "@logweave/core/bridge";

/** The name of a standard stream, which is also the `source` of its records. */
export type StreamName = "stdout" | "stderr";

/**
 * While stdio is bound, a function for each stream that passes on the text it still holds, such as a line without its
 * end. The console bridge calls it first, because printing would have ended that line.
 */
export function pendingText(): Partial<Record<StreamName, () => void>> {
  return shared("stdio.unfinished", () => ({}));
}

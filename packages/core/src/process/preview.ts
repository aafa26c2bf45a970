// A record that is rendered in advance passes redaction twice. The first time must leave no trace in what that remembers.
import { shared } from "./shared.ts";

let cached: { undos: (() => void)[] | undefined } | undefined;

/** During a preview, the list to which whoever changes what it remembers adds the way to undo that. */
export function previewUndos(): (() => void)[] | undefined {
  cached ??= shared("preview", () => ({ undos: undefined }));
  return cached.undos;
}

/** Runs the action as a preview. */
export function preview(action: () => void): void {
  const outer = previewUndos();
  const state = cached as NonNullable<typeof cached>;
  const undos: (() => void)[] = [];
  state.undos = undos;
  try {
    action();
  } finally {
    state.undos = outer;
    for (const undo of undos.reverse()) undo();
  }
}

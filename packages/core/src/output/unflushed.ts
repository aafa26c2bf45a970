import { shared } from "../process/shared.ts";

// A destination's flush does not outwait a full disk or an absent server, and wrappers pass on nothing but its promise.
// This is how a spool learns, through any of them, that records are still held.
const notes = (): { count: number } => shared("holding", () => ({ count: 0 }));

/** For a destination whose flush may end with records unwritten. It keeps them, and counts them if it gives them up. */
export function noteUnflushed(): void {
  notes().count++;
}

/** Runs a flush, and tells whether a destination that it reached before returning still held records. */
export function watchUnflushed<T>(flush: () => T): { result: T; holding: boolean } {
  const before = notes().count;
  const result = flush();
  return { result, holding: notes().count !== before };
}

/** One integer, 0 at first, that threads can share. */
export function sharedInteger(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** Blocks this thread. */
export function sleep(millis: number): void {
  Atomics.wait(sharedInteger(), 0, 0, millis);
}

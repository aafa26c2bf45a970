import { setTimeout as sleep } from "node:timers/promises";
import { type Sink, SocketHandler } from "@logweave/core";

/** How long to wait after this many failures in a row. */
export function retryMillis(failures: number): number {
  return Math.min(10 * 2 ** (failures - 1), 1000);
}

/** Waits without keeping the process alive, as nothing may for an absent destination. */
export function pause(millis: number): Promise<void> {
  return sleep(millis, undefined, { ref: false });
}

/** Flushes the sink. If a promise is given, the sink is ready for more when it resolves. */
export function confirm(sink: Sink): void | Promise<void> {
  const flushed = sink.flush?.();
  return sink instanceof SocketHandler ? flushed?.then(() => untilSent(sink)) : flushed;
}

/** A SocketHandler's flush also resolves when it has failed to connect, but gives a promise only while it holds records. */
async function untilSent(handler: SocketHandler): Promise<void> {
  for (let failures = 1, attempt = handler.flush(); attempt; attempt = handler.flush()) {
    await attempt;
    await pause(retryMillis(failures++));
  }
}

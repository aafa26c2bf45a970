import { setTimeout as sleep } from "node:timers/promises";
import { watchUnflushed } from "@logweave/core/internal";

/** How long to wait after this many failures in a row. */
export function retryMillis(failures: number): number {
  return Math.min(10 * 2 ** (failures - 1), 1000);
}

/** Waits without keeping the process alive, as nothing may for an absent destination. */
export function pause(millis: number): Promise<void> {
  return sleep(millis, undefined, { ref: false });
}

/** Flushes a sink until no destination behind it holds records back, as one does for a full disk or an absent server. */
export class Confirmer {
  /** Whether a destination is known to have the unconfirmed records, and so counts them itself if they are lost. */
  holding = false;
  readonly #flush: () => unknown;
  #stopped = false;

  constructor(flush: () => unknown) {
    this.#flush = flush;
  }

  /** If a promise is given, the sink is ready for more when it resolves. */
  confirm(): unknown {
    const flushed = this.#attempt();
    return this.holding ? this.#untilWritten(flushed) : flushed;
  }

  /** The sink is being closed, and may not be flushed again. */
  stop(): void {
    this.#stopped = true;
  }

  #attempt(): unknown {
    this.holding = false;
    const { result, holding } = watchUnflushed(this.#flush);
    this.holding = holding;
    return result;
  }

  async #untilWritten(first: unknown): Promise<void> {
    await first;
    // No pause before the second flush: the first may well have succeeded.
    for (let failures = 1; !this.#stopped; failures++) {
      await this.#attempt();
      if (!this.holding) return;
      await pause(retryMillis(failures));
    }
  }
}

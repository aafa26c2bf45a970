import { accessSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";
import { clearTimeout, setTimeout } from "node:timers";
import { JsonRenderer, type Sink } from "@logweave/core";
import { atExit, reportDropped, uncaptured, warn } from "@logweave/core/bridge";
import {
  asRecord,
  byEndOfTurn,
  entryText,
  isExiting,
  MAX_TIMER_MILLIS,
  reasonOf,
  requireInteger,
  requireOptions,
  requireSink,
  restoreRecord,
} from "@logweave/core/internal";
import { Confirmer } from "./confirm.ts";
import { Feeder } from "./feeder.ts";
import { LineQueue } from "./line-queue.ts";

/** Less than a pipe's default: mapped pages count as the process's memory, and are reserved during a logging call. */
const MAPPED_BYTES = 2 * 1024 * 1024;

/** Options of {@link spooling}. */
export interface SpoolOptions {
  /** Where the temporary files go. Default: `os.tmpdir()`. */
  readonly directory?: string;
  /** The most disk that the backlog may take; further records are dropped and counted. Default: 2 GiB. */
  readonly maxDiskBytes?: number;
  /** How often a record is tried before it is dropped. Default: without end. */
  readonly attempts?: number;
  /** How long `flush` and `close` wait for a destination that takes nothing. Default: 10,000. */
  readonly timeoutMillis?: number;
  /** Keep the class, method, file and line of the logging call. It costs a stack trace for each record. */
  readonly caller?: boolean;
}

/** A sink with a backlog. */
export interface Spool extends Sink {
  /** How many records the destination has yet to confirm. */
  readonly backlog: number;
  /** Waits until the destination has all that was logged so far, or has taken nothing for `timeoutMillis`. */
  flush(): void | Promise<void>;
  /** Flushes, counts what is left as dropped, and closes the destination. */
  close(): Promise<void>;
}

/**
 * Keeps records, in memory and then on disk, until a slow or absent sink takes them, in order. The sink shows that it
 * is slow by a promise from `flush` or `log`, and that it is absent by throwing or rejecting. It gets each record as
 * restored from its JSON.
 */
export function spooling(sink: Sink, options: SpoolOptions = {}): Spool {
  requireSink(sink, "spooling");
  requireOptions(options, "spooling", ["directory", "maxDiskBytes", "attempts", "timeoutMillis", "caller"]);
  const { maxDiskBytes = 2 ** 31, attempts = Infinity, timeoutMillis = 10_000, caller = false } = options;
  if (attempts !== Infinity) requireInteger(attempts, "spooling's attempts", 1);
  requireInteger(timeoutMillis, "spooling's timeoutMillis", 0, MAX_TIMER_MILLIS);
  const directory = options.directory === undefined ? undefined : writableFolder(options.directory);
  const queue = new LineQueue({ directory, maxDiskBytes, mappedBytes: MAPPED_BYTES });
  const renderer = new JsonRenderer({ caller });
  /** 0 for the application's records, 1 for what the sink logs while it takes one, 2 for what that causes. */
  let generation = 0;
  let accepted = 0;
  let closing: Promise<void> | undefined;

  function asSink(next: number, action: () => unknown): unknown {
    generation = next;
    try {
      return uncaptured(action);
    } finally {
      generation = 0;
    }
  }

  /** Whether the batch being sent has any of the application's records. */
  let original = false;
  const confirmer = new Confirmer(() => {
    const next = original ? 1 : 2;
    original = false;
    return asSink(next, () => sink.flush?.());
  });
  const feeder = new Feeder(
    queue,
    {
      send(line) {
        const json = line.indexOf(" ") + 1;
        const [itsGeneration, sequenceNumber = 0, threadId = 0, levelValue, count] = line
          .slice(0, json)
          .split(",")
          .map(Number);
        const record = restoreRecord(line.slice(json), {
          sequenceNumber,
          threadId,
          levelValue,
          caller,
          attributes: count !== 0,
        });
        original ||= itsGeneration === 0;
        return asSink(itsGeneration === 0 ? 1 : 2, () => sink.log(record));
      },
      flush: () => confirmer.confirm(),
    },
    attempts,
  );
  // While the sink is at work, the loop that called it picks up what it logs.
  const feed = () => void (generation === 0 && (isExiting() ? feeder.finish() : feeder.start()));
  // Not through `feed`: the sink itself may be what ends the process.
  const cancelAtExit = atExit(() => feeder.finish());
  const waiters = new Set<() => void>();
  feeder.onProgress = () => {
    for (const check of waiters) check();
  };

  /** Tells whether all that is held now has left, or else the destination stood still for too long. */
  function drained(): boolean | Promise<boolean> {
    const goal = accepted;
    const reached = () => accepted - feeder.backlog >= goal;
    feed();
    if (reached()) return true;
    return new Promise((done) => {
      const end = (result: boolean) => {
        clearTimeout(timer);
        waiters.delete(check);
        done(result);
      };
      const timer = setTimeout(end, timeoutMillis, false);
      const check = () => (reached() ? end(true) : void timer.refresh());
      waiters.add(check);
    });
  }

  async function close(): Promise<void> {
    const waited = drained();
    const complete = typeof waited === "boolean" ? waited : await waited;
    confirmer.stop();
    feeder.abandon("it was closed while the destination took nothing", confirmer.holding);
    feeder.onProgress();
    cancelAtExit();
    const closed = (async () => asSink(2, () => sink.close?.()))();
    const reported = closed.catch((error) => warn(`spooling: the destination failed to close: ${reasonOf(error)}`));
    if (complete) await reported;
  }

  return {
    get backlog() {
      return feeder.backlog;
    },
    log(given) {
      if (closing) return reportDropped("spooling", "logged to after it was closed");
      if (generation > 1) return reportDropped("spooling", "its destination logs to it without end");
      const record = asRecord(given);
      const { sequenceNumber, threadId, level, attributes } = record;
      const unwritten = `${generation},${sequenceNumber},${threadId},${level?.value ?? 0},${attributes.length}`;
      if (!queue.push(`${unwritten} ${entryText(renderer, record)}`)) return reportDropped("spooling", queue.refusal);
      accepted++;
      if (feeder.backlog === 1) byEndOfTurn(feed);
    },
    flush() {
      const waited = drained();
      if (typeof waited === "boolean") return;
      return waited.then((complete) => {
        if (!complete) warn("spooling: flush stopped waiting for the destination; the records are kept");
      });
    },
    close() {
      closing ??= close();
      return closing;
    },
  };
}

function writableFolder(directory: string): string {
  try {
    if (!statSync(directory).isDirectory()) throw new Error("it is not a folder");
    accessSync(directory, constants.W_OK);
    return resolve(directory);
  } catch (cause) {
    throw new Error(`Cannot spool in ${directory}: ${reasonOf(cause)}`, { cause });
  }
}

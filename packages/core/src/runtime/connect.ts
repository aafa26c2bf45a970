import { Logger } from "../logger/logger.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { nodeOf } from "../logger/logging-methods.ts";
import { reportDropped } from "../process/faults.ts";
import { shared } from "../process/shared.ts";
import { tree } from "../tree/tree.ts";
import { ownValue } from "../values/value-helpers.ts";
import { loadMainEntryIfAsked } from "./environment.ts";
import { now, pointRecord } from "./point-record.ts";
import type { LogPointEntry, PointTable } from "./table.ts";

/** What a file's points call, with their index and values. */
export interface PointLog {
  /** For an ENTRY, returns the time at which the function goes on. */
  (index: number, ...values: unknown[]): number | undefined;
  now(): number;
  /** A global variable's value, unless that takes a getter: the program's own read must stay the only one. */
  global(name: string): unknown;
}

/** How to switch on each file whose points are all off. A change of levels then costs nothing for the others. */
const disabledFiles = new Set<() => void>();

function enableAll(): void {
  for (const enable of disabledFiles) enable();
  disabledFiles.clear();
}

/**
 * Called once by each loggified file. Makes its points' loggers, and from then on hands `set` either the function
 * that the points call or, while all of them are off, 0: a point that is off then costs one test of a variable.
 */
export function connect(table: PointTable, set: (log: PointLog | 0) => void): void {
  // In an import cycle a file can get here before this module has run. Then this line throws, and it tries again later.
  disabledFiles.has(enableAll);
  loadMainEntryIfAsked();
  const { points, sites } = table;
  const nodes = points.map((point) => nodeOf(Logger.getLogger(`${sites[point[2]]?.[0]}.${point[0]}`)));
  const state = tree();
  const activity = shared("loggify", () => ({ logging: false }));
  const isOn = (index: number): boolean => (nodes[index] as LoggerNode).wants((points[index] as LogPointEntry)[1]);
  let checkedEpoch = -1;
  let misses = 0;

  const enable = (): void => set(log);
  const checkLevels = (): void => {
    checkedEpoch = state.epoch;
    misses = 0;
    const allOff = !points.some((_, index) => isOn(index));
    if (allOff) disabledFiles.add(enable);
    set(allOff ? 0 : log);
  };

  const log: PointLog = (index, ...values) => {
    // A handler may itself be loggified, or call code that is.
    if (activity.logging) return undefined;
    activity.logging = true;
    try {
      if (isOn(index)) {
        const { logger, name } = nodes[index] as LoggerNode;
        logger.log(pointRecord(table, points[index] as LogPointEntry, name as string, values));
      } else if (checkedEpoch !== state.epoch && ++misses >= points.length) {
        // Waiting for as many calls as there are points keeps the cost of this check constant for each call.
        checkLevels();
      }
      return (points[index] as LogPointEntry)[0] === "ENTRY" ? now() : undefined;
    } catch (error) {
      reportDropped("a loggified point", error);
      return undefined;
    } finally {
      activity.logging = false;
    }
  };
  log.now = now;
  log.global = (name) => ownValue(globalThis, name);

  state.listeners.add(enableAll);
  checkLevels();
}

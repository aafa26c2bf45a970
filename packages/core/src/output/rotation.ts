// What the rotation of `fileSink` and of FileHandler have in common.
import { makeFolder } from "./file-output.ts";

/** Moves each of `count` files up a generation, over the oldest. Generation 0 is the one being written. */
export function shiftGenerations(pathOf: (generation: number) => string, count: number): void {
  const { existsSync, renameSync } = process.getBuiltinModule("node:fs");
  for (let generation = count - 2; generation >= 0; generation--) {
    const [from, to] = [pathOf(generation), pathOf(generation + 1)];
    if (!existsSync(from)) continue;
    // The generation may be part of a folder's name.
    makeFolder(process.getBuiltinModule("node:path").dirname(to));
    renameSync(from, to);
  }
}

/** The local day to which a file belongs. */
export class Day {
  readonly #start: number;
  readonly #end: number;

  /** The day of the file's last write; today for a new file, or for one that a wrong clock has dated ahead. */
  constructor(writtenMillis: number = Number.POSITIVE_INFINITY) {
    const date = new Date(Math.min(writtenMillis, Date.now()));
    this.#start = new Date(date.getFullYear(), date.getMonth(), date.getDate()).getTime();
    this.#end = new Date(date.getFullYear(), date.getMonth(), date.getDate() + 1).getTime();
  }

  /** Whether today is another day. An earlier one counts too, or a clock that was once set ahead would stop rotation. */
  get over(): boolean {
    const now = Date.now();
    return now >= this.#end || now < this.#start;
  }
}

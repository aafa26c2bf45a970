import { shared } from "../process/shared.ts";
import { mainEntry } from "./main-entry.ts";

const MIN = -(2 ** 31);
const MAX = 2 ** 31 - 1;
/** Levels that are remembered for `parse`; numbers from outside must not grow the list without end. */
const MAX_REMEMBERED = 1000;

/** A level, or anything that {@link Level.parse} reads. */
export type LevelLike = Level | string | number;

/** A named severity. Levels are ordered, and compared, by `value`. */
export class Level {
  /** As a threshold, it lets nothing pass. */
  static readonly OFF: Level = sharedLevel(new Level("OFF", MAX));
  /** A failure that ends the process. */
  static readonly FATAL: Level = sharedLevel(new Level("FATAL", 1100));
  /** An error. */
  static readonly SEVERE: Level = sharedLevel(new Level("SEVERE", 1000));
  /** A possible problem. */
  static readonly WARNING: Level = sharedLevel(new Level("WARNING", 900));
  /** An ordinary event, and the default threshold. */
  static readonly INFO: Level = sharedLevel(new Level("INFO", 800));
  /** Facts about the set-up, between INFO and FINE. */
  static readonly CONFIG: Level = sharedLevel(new Level("CONFIG", 700));
  /** Detail for debugging. */
  static readonly FINE: Level = sharedLevel(new Level("FINE", 500));
  /** Calls and returns. */
  static readonly FINER: Level = sharedLevel(new Level("FINER", 400));
  /** The finest detail. */
  static readonly FINEST: Level = sharedLevel(new Level("FINEST", 300));
  /** As a threshold, it lets everything pass. */
  static readonly ALL: Level = sharedLevel(new Level("ALL", MIN));
  /** Another name for SEVERE. */
  static readonly ERROR: Level = Level.SEVERE;
  /** Another name for WARNING. */
  static readonly WARN: Level = Level.WARNING;
  /** Another name for FINE. */
  static readonly DEBUG: Level = Level.FINE;
  /** Another name for FINEST. */
  static readonly TRACE: Level = Level.FINEST;

  readonly name: string;
  readonly value: number;

  /** Defines a level of your own, which `parse` then knows. */
  constructor(name: string, value: number) {
    if (typeof name !== "string" || name === "") throw new TypeError("A level needs a name");
    if (!Number.isInteger(value) || value < MIN || value > MAX) {
      throw new RangeError(`The value of level ${name} must be a 32-bit integer, not ${String(value)}`);
    }
    this.name = name;
    this.value = value;
    // ALL is the last standard level. Only those that come after it are remembered.
    if (Level.ALL !== undefined && custom().length < MAX_REMEMBERED) custom().push(this);
  }

  /** Reads a level's name, in any letter case, or an integer. Throws a RangeError for anything else. */
  static parse(level: LevelLike): Level {
    if (isLevel(level)) return level;
    if (typeof level !== "string" && typeof level !== "number") {
      throw new TypeError(`A level must be a Level, a name or an integer, not ${level === null ? null : typeof level}`);
    }
    const text = String(level).trim();
    const upper = text.toUpperCase();
    const named =
      custom().find(({ name }) => name === text) ??
      standard(upper) ??
      custom().find(({ name }) => name.toUpperCase() === upper);
    if (named) return named;
    const value = parseInteger(text);
    if (!(value >= MIN && value <= MAX)) {
      const names = Object.keys(Level).join(", ");
      throw new RangeError(`Bad level "${level}": expected one of ${names}, or an integer`);
    }
    return [...Object.values(Level), ...custom()].find((known) => known.value === value) ?? new Level(text, value);
  }

  /** The same as `name`. */
  getName(): string {
    return this.name;
  }

  /** The same as `name`: levels are not translated. */
  getLocalizedName(): string {
    return this.name;
  }

  /** The same as `value`. */
  intValue(): number {
    return this.value;
  }

  /** Whether the other is a level of the same value. */
  equals(other: unknown): boolean {
    return isLevel(other) && other.value === this.value;
  }

  /** The same as `name`. */
  toString(): string {
    return this.name;
  }

  /** The same as `name`. */
  toJSON(): string {
    return this.name;
  }
}

/** By shape, since the level may come from another copy of this package. */
export function isLevel(value: unknown): value is Level {
  return typeof (value as Level | undefined)?.intValue === "function" && typeof (value as Level).value === "number";
}

/** The least value that passes a threshold of this level: none passes OFF, not even OFF itself. */
export function thresholdOf(level: Level): number {
  return level.value === MAX ? Number.POSITIVE_INFINITY : level.value;
}

/** Every copy of this package has the same objects for the standard levels, so that `===` compares them. */
function sharedLevel(own: Level): Level {
  const levels = shared<Record<string, Level>>("standardLevels", () => ({}));
  levels[own.name] ??= own;
  return levels[own.name] as Level;
}

function standard(name: string): Level | undefined {
  const member: unknown = Level[name as keyof typeof Level];
  return isLevel(member) ? member : undefined;
}

const custom = (): Level[] => shared<Level[]>("levels", () => []);

function parseInteger(text: string): number {
  const ascii = mainEntry().asciiDigits?.(text) ?? text;
  return /^[+-]?\d+$/.test(ascii) ? Number(ascii) + 0 : Number.NaN;
}

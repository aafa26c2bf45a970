import { Level } from "@logweave/core";
import { type LevelMap, type LevelNames, levelMap } from "@logweave/core/bridge";
import type { Log4jsLevel } from "./types.ts";

/** Most severe first, with log4js's values. */
const STANDARD: readonly (readonly [string, number, Level])[] = [
  ["FATAL", 50_000, Level.FATAL],
  ["ERROR", 40_000, Level.SEVERE],
  ["WARN", 30_000, Level.WARNING],
  ["INFO", 20_000, Level.INFO],
  ["DEBUG", 10_000, Level.FINE],
  ["TRACE", 5_000, Level.FINEST],
];

/** MARK has the highest value so that it is always written, not because it is grave. */
const NAMES: LevelNames = { ...Object.fromEntries(STANDARD.map(([name, , level]) => [name, level])), MARK: Level.INFO };

export const log4jsLevels = (caller: string, overrides?: LevelNames): LevelMap => levelMap(caller, NAMES, overrides);

/** A name that the map lacks counts as the standard level at or below its value. */
export function levelOf(map: LevelMap, { levelStr, level }: Log4jsLevel): Level {
  return map.get(levelStr) ?? STANDARD.find(([, value]) => level >= value)?.[2] ?? Level.FINEST;
}

/** The name among these for writing a record of this level. */
export function nameOf(map: LevelMap, known: readonly Log4jsLevel[], level: Level): string {
  const names = known.map(({ levelStr }) => levelStr).filter((name) => name !== "MARK");
  return map.nameFor(level, names) ?? "INFO";
}

import { Level } from "@logweave/core";
import { type LevelMap, type LevelNames, levelMap } from "@logweave/core/bridge";

/** The npm, syslog and cli sets. Where several stand for one level, the first that a logger has is written. */
const NAMES: LevelNames = {
  ...{ emerg: "FATAL", alert: "FATAL", crit: "FATAL", fatal: "FATAL", critical: "FATAL" },
  ...{ error: "SEVERE", warn: "WARNING", warning: "WARNING" },
  ...{ info: "INFO", notice: "INFO", help: "INFO", data: "INFO", http: "CONFIG" },
  ...{ verbose: "FINE", debug: "FINE", prompt: "FINER", input: "FINEST", silly: "FINEST", trace: "FINEST" },
};

export const winstonLevels = (caller: string, overrides?: LevelNames): LevelMap => levelMap(caller, NAMES, overrides);

/** A name that the map lacks takes after the nearest known one in the logger's scale; the less severe, if two are. */
export function levelOf(map: LevelMap, scale: Record<string, number>, name: string): Level {
  const known = map.get(name);
  if (known !== undefined) return known;
  let nearest = Level.INFO;
  let distance = Number.POSITIVE_INFINITY;
  for (const [other, rank] of Object.entries(scale)) {
    const level = map.get(other);
    const gap = Math.abs(rank - (scale[name] as number) - 0.25);
    if (level !== undefined && gap < distance) [nearest, distance] = [level, gap];
  }
  return nearest;
}

/** Of names that stand for one level, these are the ones that people expect to read. */
const USUAL = ["crit", "info", "debug", "silly"];

/** The name in the logger's scale for writing a record of this level. */
export function nameOf(map: LevelMap, scale: Record<string, number>, level: Level): string {
  const names = [...USUAL.filter((name) => name in scale), ...Object.keys(scale)];
  return map.nameFor(level, names) ?? "info";
}

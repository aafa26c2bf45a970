import { reasonOf } from "../process/faults.ts";
import { isPlainObject } from "../record/fields.ts";
import { Level, type LevelLike } from "../record/level.ts";

/** A library's level names, in any letter case, with the level that each stands for. */
export type LevelNames = Readonly<Record<string, LevelLike>>;

/** Translates between a library's level names and levels. */
export interface LevelMap {
  /** The level that a name stands for, or undefined if neither the bridge nor the user has named it. */
  get(name: string): Level | undefined;
  /**
   * Of these names, the one for writing a record of this level: the most severe that does not exceed it, or else
   * the least severe. Among equals the first wins. Undefined if none of the names is known.
   */
  nameFor(level: Level, names: Iterable<string>): string | undefined;
}

/** A bridge's level names with the user's on top. Throws at once, naming `caller`, if the user's are wrong. */
export function levelMap(caller: string, defaults: LevelNames, overrides: LevelNames = {}): LevelMap {
  if (!isPlainObject(overrides)) {
    throw new TypeError(`${caller}: levels must be an object from names to levels, such as { audit: "INFO" }`);
  }
  const levels = new Map<string, Level>();
  for (const [name, level] of [...Object.entries(defaults), ...Object.entries(overrides)]) {
    try {
      // Both cases are stored, so that a library's usual spelling is found without making a string for each line.
      const parsed = Level.parse(level as LevelLike);
      levels.set(name.toLowerCase(), parsed).set(name.toUpperCase(), parsed);
    } catch (error) {
      throw new RangeError(`${caller}: levels.${name}: ${reasonOf(error)}`);
    }
  }
  const get = (name: string): Level | undefined => levels.get(name) ?? levels.get(String(name).toLowerCase());
  return {
    get,
    nameFor({ value }, names) {
      let best: string | undefined;
      let bestValue = 0;
      for (const name of names) {
        const candidate = get(name)?.value;
        if (candidate === undefined) continue;
        const closer = bestValue > value ? candidate < bestValue : candidate <= value && candidate > bestValue;
        if (best === undefined || closer) [best, bestValue] = [name, candidate];
      }
      return best;
    },
  };
}

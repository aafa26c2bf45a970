import { Level } from "@logweave/core";
import { type LevelMap, type LevelNames, levelMap } from "@logweave/core/bridge";
import type { Levels } from "./insides.ts";

/** pino's own levels. */
export const NUMBERS: Readonly<Record<string, number>> = {
  trace: 10,
  debug: 20,
  info: 30,
  warn: 40,
  error: 50,
  fatal: 60,
};

/** pino's names, and those of logweave's levels, which a custom level may share. */
const NAMES = [...Object.keys(NUMBERS), "finest", "finer", "fine", "config", "warning", "severe"];

/** The level that one of a logger's level numbers stands for. */
export type LevelOf = (levels: Levels, number: number) => Level;

/** Translates by name, the user's names first. Throws at once, naming `caller`, if those are wrong. */
export function levelTranslator(caller: string, names: LevelNames | undefined): LevelOf {
  const map = levelMap(caller, Object.fromEntries(NAMES.map((name) => [name, name])), names);
  return (levels, number) => {
    const label = levels.labels[number];
    return (label === undefined ? undefined : map.get(label)) ?? customLevel(map, levels, number);
  };
}

const placed = new WeakMap<LevelMap, WeakMap<Levels, Map<number, Level>>>();
const made = new Map<string, Level>();

/** A level that nobody has named keeps its name, and takes its value from its place among the standard ones. */
function customLevel(map: LevelMap, levels: Levels, number: number): Level {
  const byLevels = placed.get(map) ?? new WeakMap<Levels, Map<number, Level>>();
  const byNumber = byLevels.get(levels) ?? new Map<number, Level>();
  let level = byNumber.get(number);
  if (level === undefined) {
    const name = levels.labels[number]?.toUpperCase();
    const value = valueBetween(anchors(map, levels.values) ?? anchors(map, NUMBERS) ?? [], number);
    level = made.get(`${name} ${value}`) ?? (name ? new Level(name, value) : Level.parse(value));
    made.set(`${name} ${value}`, level);
    placed.set(map, byLevels.set(levels, byNumber.set(number, level)));
  }
  return level;
}

type Anchor = { readonly number: number; readonly value: number };

function anchors(map: LevelMap, values: Levels["values"]): Anchor[] | undefined {
  const known = Object.entries(values).flatMap(([label, number]) => {
    const value = NAMES.includes(label) ? map.get(label)?.value : undefined;
    return value === undefined ? [] : [{ number, value }];
  });
  return known.length > 0 ? known.sort((a, b) => a.number - b.number) : undefined;
}

function valueBetween(known: Anchor[], number: number): number {
  const below = known.findLast((anchor) => anchor.number <= number);
  const above = known.find((anchor) => anchor.number > number);
  if (below === undefined || above === undefined) return (below ?? above ?? Level.INFO).value;
  return Math.round(
    below.value + ((above.value - below.value) * (number - below.number)) / (above.number - below.number),
  );
}

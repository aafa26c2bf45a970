import { Level } from "@logweave/core";
import { type LevelMap, type LevelNames, levelMap } from "@logweave/core/bridge";
import type { Levels } from "./types.ts";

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
  const custom = new WeakMap<Levels, Map<number, Level>>();
  return (levels, number) => {
    const label = levels.labels[number];
    const known = (label === undefined ? undefined : map.get(label)) ?? custom.get(levels)?.get(number);
    if (known !== undefined) return known;
    // A level that nobody has named keeps its name, and takes its value from its place among the standard ones.
    const value = valueBetween(anchors(map, levels.values) ?? anchors(map, NUMBERS) ?? [], number);
    const level = made.get(`${label} ${value}`) ?? (label ? new Level(label.toUpperCase(), value) : Level.parse(value));
    made.set(`${label} ${value}`, level);
    custom.set(levels, (custom.get(levels) ?? new Map()).set(number, level));
    return level;
  };
}

/** Each Level that is made is registered for good, so each is made once. */
const made = new Map<string, Level>();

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

import { Level } from "@logweave/core";
import type { Action, LevelCalculator, Point } from "./point.ts";
import type { Rule } from "./rule.ts";

/** One source of levels, before those that it overrides. */
export interface Layer {
  /** The last one has the highest precedence. */
  readonly rules: readonly Rule[];
  readonly calculator?: LevelCalculator | undefined;
  /** A method's annotation says nothing about CLINIT. */
  readonly ofMethod?: boolean;
  readonly outer?: Layer | undefined;
}

/**
 * The level of a point, or undefined if nothing is to be injected. This is asked for nearly every node of a file,
 * so the point is only described when an expression or a calculator wants to see it.
 */
export function levelOf(layers: Layer, action: Action, subject: string, describe: () => Point): Level | undefined {
  const level = chosenLevel(layers, action, describe);
  if (level !== undefined) return level.value === Level.OFF.value ? undefined : level;
  const byDefault = action === "ENTRY" || action === "RETURN" || action === "THROW" || subject.endsWith("__");
  return byDefault ? Level.FINER : undefined;
}

function chosenLevel(layers: Layer, action: Action, describe: () => Point): Level | undefined {
  let point: Point | undefined;
  for (let layer: Layer | undefined = layers; layer !== undefined; layer = layer.outer) {
    if (layer.ofMethod && action === "CLINIT") continue;
    if (layer.calculator !== undefined) {
      point ??= describe();
      const level = layer.calculator(point);
      if (level !== undefined && level !== null) return Level.parse(level);
    }
    for (let index = layer.rules.length - 1; index >= 0; index--) {
      const { actions, level, test } = layer.rules[index] as Rule;
      if (!actions.has(action)) continue;
      if (test === undefined) return level;
      point ??= describe();
      if (test(point)) return level;
    }
  }
  return undefined;
}

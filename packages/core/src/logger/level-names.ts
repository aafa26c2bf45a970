import { Level, type LevelLike } from "../record/level.ts";

const NAMES: Readonly<Record<string, string>> = {
  OFF: "silent",
  SEVERE: "error",
  WARNING: "warn",
  FINE: "debug",
  FINEST: "trace",
};

/** A level's name as pino and its kin spell it. A level that they do not have keeps its own name, in lower case. */
export function javaScriptName({ name }: Level): string {
  return NAMES[name] ?? name.toLowerCase();
}

/** `Level.parse`, which also reads "silent". */
export function parseJavaScriptLevel(level: LevelLike): Level {
  return level === "silent" ? Level.OFF : Level.parse(level);
}

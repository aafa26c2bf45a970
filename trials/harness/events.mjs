// Reads the events in a plain run's output. It shares nothing with the parser that is on trial.
import { stripVTControlCharacters } from "node:util";

/** @typedef {{ text: string, level: string }} Event */

/** @type {Record<string, string>} */
const LEVELS = {
  FATAL: "fatal critical 60",
  SEVERE: "error ⨯ 50",
  WARNING: "warn warning ⚠ 40",
  INFO: "info log http ✓ ○ ℹ 30",
  FINE: "debug 20",
};

/** A stack frame, or the properties of an error under its stack. */
const STACK = /^(\s+at |\s+\.\.\. \d+ |\s+\w+: .*[^{]$|\s*\}$)/;

/** @param {string} word */
function levelOf(word) {
  const level = Object.keys(LEVELS).find((name) => LEVELS[name]?.split(" ").includes(word.toLowerCase()));
  if (level === undefined) throw new Error(`The plain run printed an unknown level: ${word}`);
  return level;
}

/**
 * @param {import("../trials.mjs").Trial} trial
 * @param {string} output One stream's text.
 * @returns {Event[]}
 */
export function eventsIn({ prefix, continues, levels = {} }, output) {
  return stripVTControlCharacters(output)
    .split("\n")
    .filter((line) => line.trim() !== "" && !STACK.test(line) && !continues?.test(line))
    .map((line) => {
      if (line.startsWith('{"')) {
        const { level, msg, message } = JSON.parse(line);
        return { text: String(msg ?? message).split("\n")[0] ?? "", level: levelOf(String(level)) };
      }
      const match = prefix?.exec(line);
      const text = line.slice(match?.[0].length ?? 0);
      const known = Object.entries(levels).find(([start]) => text.startsWith(start))?.[1];
      return { text, level: levelOf(match?.groups?.level ?? known ?? "info") };
    });
}

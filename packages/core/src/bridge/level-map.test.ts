import { expect, it } from "vitest";
import { Level } from "../record/level.ts";
import { levelMap } from "./level-map.ts";

const DEFAULTS = { error: Level.SEVERE, info: Level.INFO, debug: Level.FINE };

it("puts the user's names on top, in any letter case", () => {
  const map = levelMap("x", DEFAULTS, { INFO: "config", Audit: 900 });
  const found = ["info", "Info", "audit", "ERROR", "constructor"].map((name) => map.get(name)?.name);
  expect(found).toEqual(["CONFIG", "CONFIG", "WARNING", "SEVERE", undefined]);
});

it("names the caller and the entry that is wrong", () => {
  expect(() => levelMap("xBinder", DEFAULTS, { a: "LOUD" })).toThrow('xBinder: levels.a: Bad level "LOUD"');
  expect(() => levelMap("xBinder", DEFAULTS, [] as never)).toThrow("xBinder: levels must be an object");
});

it("finds the most severe name that does not exceed a level, or else the least severe", () => {
  const map = levelMap("x", DEFAULTS);
  for (const names of [
    ["error", "other", "info", "debug"],
    ["debug", "info", "error"],
  ]) {
    const found = [Level.FATAL, Level.WARNING, Level.INFO, Level.FINEST].map((level) => map.nameFor(level, names));
    expect(found).toEqual(["error", "info", "info", "debug"]);
  }
  expect(map.nameFor(Level.INFO, ["other"])).toBeUndefined();
});

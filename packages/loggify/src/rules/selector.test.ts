import { expect, test } from "vitest";
import { compileSelector } from "./selector.ts";

const FILES = ["a.js", "src/b.ts", "src/x/c.test.js", "lib.zip!d.js", "lib.zip!in.tgz!e/f.js", "node_modules/m/g.js"];

test.each([
  [[], "abcdf"],
  [["*.js"], "a"],
  [["**.js"], "ac"],
  [["**/*.js"], "ac"],
  [["***.js"], "acdf"],
  [["./src/"], "bc"],
  [["src/?.{js,ts}"], "b"],
  [["src~**.test.js"], "b"],
  [["~src,src/x"], "acdf"],
  [["a.js", "src", "~src/x"], "ab"],
  [["**.zip!*.js"], "d"],
  [["*.zip!*.tgz"], "f"],
  [["***"], "abcdf"],
  [["node_modules/m"], "g"],
  [["~src", "node_modules"], "adfg"],
])("%j selects %s", (selectors, expected) => {
  const selects = compileSelector(selectors);
  const initials = FILES.filter((path) => selects([path])).map((path) => path.split(/[/!]/).at(-1)?.[0]);
  expect(initials.join("")).toBe(expected);
});

test("a bad selector is named", () => {
  expect(() => compileSelector(["src/(a"])).toThrow('Bad selector "src/(a": unterminated group');
  expect(() => compileSelector([""])).toThrow("holds no glob");
});

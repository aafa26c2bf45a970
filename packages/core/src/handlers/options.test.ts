import { expect, test } from "vitest";
import { ConsoleHandler, FileHandler, Level, MemoryHandler, SocketHandler, StreamHandler } from "../index.ts";

const misspelt = { levle: "FINE" } as never;

test.each([
  () => new ConsoleHandler(misspelt),
  () => new StreamHandler({ write() {} }, misspelt),
  () => new MemoryHandler({ log() {} }, misspelt),
  () => new FileHandler("", misspelt),
  () => new SocketHandler("", 0, misspelt),
])("a misspelt option is refused: %#", (make) => {
  expect(make).toThrow('has no option "levle"');
});

test("a level is not taken for options", () => {
  expect(() => new ConsoleHandler(Level.FINE as never)).toThrow(TypeError);
});

test("a subclass may pass on options of its own", () => {
  class Own extends ConsoleHandler {}
  expect(new Own({ level: "FINE", prefix: ">" } as never).getLevel()).toBe(Level.FINE);
});

import { expect, it } from "vitest";
import { loadPeer } from "./load-peer.ts";
import { BINDER_OPTIONS, checkOptions } from "./options.ts";

const check = (options: object) =>
  checkOptions("toyBinder", options, BINDER_OPTIONS as never, { accepts: Array.isArray, description: "a toy" });

it.each([
  [{ exclusve: true }, /toyBinder has no option "exclusve"/],
  [{ whole: "yes" }, /toyBinder: whole must be true or false/],
  [{ loggerField: "" }, /loggerField must be the name of a field/],
  [{ include: {} }, /include must be an array/],
  [{ include: [[], 1] }, /include\[1\] must be a toy/],
])("refuses %j", (options, message) => expect(() => check(options)).toThrow(message));

it("takes any value for exclusive, of which only true turns it on", () => {
  const taken = [true, "yes", 1, null].map((exclusive) => check({ exclusive, include: [] }).exclusive);
  expect(taken).toEqual([true, false, false, false]);
});

it("returns options that later changes do not reach", () => {
  const options = { whole: true, include: [[]] };
  const checked = check(options);
  options.include.pop();
  expect(checked).toEqual({ whole: true, include: [[]] });
});

it("names the caller and the package that it cannot load", () => {
  expect(() => loadPeer("toySink", "no-such-toy", import.meta.url)).toThrow(/^toySink cannot load no-such-toy \(/);
});

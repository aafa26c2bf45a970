import { format } from "node:util";
import fc from "fast-check";
import { expect, it } from "vitest";
import { consoleArguments } from "./console-arguments.ts";

const error = new Error("boom");

it("gives util.format's text when nothing is taken out", () => {
  const pattern = fc.string({ unit: fc.constantFrom("%", "s", "d", "o", "c", "x", " ") });
  const property = fc.property(pattern, fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 3 }), (first, rest) => {
    expect(consoleArguments([first, ...rest]).content).toBe(format(first, ...rest));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("takes the first error out of the text, unless a placeholder has it", () => {
  expect(consoleArguments(["100%% failed:", error])).toEqual({
    content: "100% failed:",
    fields: undefined,
    thrown: error,
  });
  expect(consoleArguments([error]).content).toBe("boom");
  expect(consoleArguments(["%s!", error])).toMatchObject({ content: format("%s!", error), thrown: error });
});

it("makes fields of the plain objects at the end, if asked to", () => {
  const args = ["%o", { a: 1 }, { b: 2 }, 3, { c: 4 }, error, { d: 5 }];
  expect(consoleArguments(args, true)).toEqual({
    content: "{ a: 1 } { b: 2 } 3",
    fields: { c: 4, d: 5 },
    thrown: error,
  });
  expect(consoleArguments(args).fields).toBeUndefined();
});

it("never throws", () => {
  const toJSON = () => JSON.parse("{");
  expect(consoleArguments(["%j", { toJSON }]).content).toMatch(/^%j \[threw: /);
});

it("gives fields and errors as deep as they would be printed, or whole", () => {
  const deep = { a: { b: { c: { d: 1 } } } };
  const args = ["failed", Object.assign(new Error("boom"), deep), deep];
  const cut = { a: { b: { c: "[withheld: Object]" } } };
  expect(consoleArguments(args, true)).toMatchObject({ fields: cut, thrown: cut });
  expect(consoleArguments(args, { fields: true, whole: true })).toMatchObject({ fields: deep, thrown: deep });
  expect(consoleArguments(["%s", args[1]]).thrown).toMatchObject({ message: "boom", a: "[withheld]" });
});

it("summarises a request before it becomes text, also inside a list or an error", () => {
  const request = new Request("http://shop.test/cart", { headers: { authorization: "hunter2" } });
  const failure = Object.assign(new TypeError("refused"), { request });
  const { content } = consoleArguments(["%O", failure, request, { list: [request] }]);
  expect([content.match(/shop\.test\/cart/g)?.length, content.includes("hunter2")]).toEqual([3, false]);
  expect(content).toContain(failure.stack);
});

import { inspect } from "node:util";
import fc from "fast-check";
import { expect, it } from "vitest";
import { PrintedLine } from "./printed-line.ts";

it("vouches for whole words, each once", () => {
  const line = new PrintedLine("\x1b[32minfo\x1b[39m: card ****1111 paid\n");
  expect(["1111", "pai", "paid", "paid", "info"].map((text) => line.take(text))).toEqual([
    false,
    false,
    true,
    false,
    true,
  ]);
});

it("does not take a masked field's value from elsewhere in the line", () => {
  const line = new PrintedLine("2026-01-02 03:04:05 user=admin password=*** 10.0.0.1");
  const fields = { password: "admin", user: "admin", pin: 2026, ip: "10.0.0.1" };
  expect(line.takeFields(fields)).toEqual({ user: "admin", ip: "10.0.0.1" });
});

it("says more only if words are left beside times", () => {
  const saysMore = (text: string) => new PrintedLine(text).saysMore("warn");
  const texts = ["[2026-01-02T03:04:05.678Z] WARN:", "02 01 2026 03:04:05.678:WARN", "1/2/2026, 3:04:05 PM", "WARN 17"];
  expect(texts.map(saysMore)).toEqual([false, false, false, true]);
});

it("finds every field that JSON or inspect has printed, and none that was masked", () => {
  const value = fc.oneof(fc.integer(), fc.boolean(), fc.stringMatching(/^[a-z][a-z "\n]{0,8}[a-z]$/));
  const fields = fc.dictionary(fc.stringMatching(/^k[A-Z]{1,4}$/), value, { minKeys: 1, noNullPrototype: true });
  const print = fc.constantFrom<(value: object) => string>(JSON.stringify, (value) =>
    inspect(value, { breakLength: Infinity }),
  );
  const property = fc.property(fields, print, (given, printer) => {
    const [masked, ...others] = Object.entries(given) as [[string, unknown], ...[string, unknown][]];
    expect(new PrintedLine(printer(given)).takeFields(given)).toEqual(given);
    const shown = new PrintedLine(printer({ ...given, [masked[0]]: "***" })).takeFields(given);
    expect(shown ?? {}).toEqual(Object.fromEntries(others));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

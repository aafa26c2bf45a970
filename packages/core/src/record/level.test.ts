import { describe, expect, test } from "vitest";
import { jdkAnswers } from "../../../../test/support/fresh-core.ts";
import "../index.ts";
import { Level } from "./level.ts";

interface Case {
  before?: string;
  input: string | null;
  name?: string;
  intValue?: number;
  errorMessage?: string;
}

const KINDER: Record<string, Level> = {
  ...Object.fromEntries(Object.values(Level).map((level) => [level.name, level])),
  ERROR: Level.SEVERE,
  WARN: Level.WARNING,
  DEBUG: Level.FINE,
  TRACE: Level.FINEST,
};

test.each(jdkAnswers<Case>("levels"))("Level.parse answers as the JDK, or more kindly: $id", (answer) => {
  if (answer.before !== undefined) Level.parse(answer.before);
  const parse = () => Level.parse(answer.input as string);
  const tidy = answer.input?.trim().toUpperCase() ?? "";
  if (answer.error === undefined) expect([parse().name, parse().intValue()]).toEqual([answer.name, answer.intValue]);
  else if (answer.input === null) expect(parse).toThrow(TypeError);
  else if (Object.hasOwn(KINDER, tidy)) expect(parse()).toBe(KINDER[tidy]);
  else if (tidy !== answer.input && /^[+-]?\d{1,9}$/.test(tidy)) expect(parse().value).toBe(Number(tidy));
  else {
    expect(parse).toThrow(RangeError);
    expect(parse).toThrow(answer.errorMessage);
  }
});

describe("Level", () => {
  test("one of the user's own is found by name, in any case, and by number", () => {
    const audit = new Level("Audit", 950);
    expect(["Audit", "AUDIT", "950", 950].map(Level.parse)).toEqual([audit, audit, audit, audit]);
    expect([audit.getName(), `${audit}`, JSON.stringify(audit)]).toEqual(["Audit", "Audit", '"Audit"']);
    expect(audit.getLocalizedName()).toBe("Audit");
  });

  test("levels of one value are equal", () => {
    expect(new Level("NOTICE", 800).equals(Level.INFO)).toBe(true);
    expect([Level.INFO.equals(Level.FINE), Level.INFO.equals(800)]).toEqual([false, false]);
    expect(Level.parse(800)).toBe(Level.INFO);
  });

  test("minus zero is zero", () => {
    expect(Object.is(Level.parse("-00").value, 0)).toBe(true);
  });

  test("digits beyond the basic plane are refused, as in Java", () => {
    expect(() => Level.parse("\u{1d7d6}\u{1d7ce}\u{1d7ce}")).toThrow(RangeError);
  });

  test("a wrong name or value is refused", () => {
    expect(() => new Level("", 1)).toThrow(TypeError);
    expect(() => new Level("HALF", 0.5)).toThrow(RangeError);
    expect(() => new Level("HUGE", 2 ** 31)).toThrow(RangeError);
  });
});

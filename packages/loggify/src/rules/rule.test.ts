import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ACTIONS, type Point } from "./point.ts";
import { parseRules } from "./rule.ts";

const point: Point = {
  action: "STORE",
  source: "cart.js",
  line: 12,
  class: "shop.cart.Cart",
  classAccess: "public",
  method: "add(sku, count)",
  methodAccess: "private",
  variable: "$total",
};

const holds = (expression: string): boolean | undefined => parseRules([`ALL=FINE:${expression}`])[0]?.test?.(point);

test("a rule has actions and a level, in any letter case, one rule a line", () => {
  const rules = parseRules([" load , STORE = debug \r\n\nALL=OFF"]);
  expect(rules.map(({ actions, level }) => [[...actions], level.name])).toEqual([
    [["LOAD", "STORE"], "FINE"],
    [ACTIONS, "OFF"],
  ]);
});

describe("an expression", () => {
  test.each([
    "action == \"STORE\" && source == 'cart.js' && classAccess != methodAccess",
    'class == "shop.cart.Cart" && class == "Cart" && class =* "shop.*" && class == \'*cart*\'',
    'method == "add" && method == "add(sku, count)" && method =* "add(sku, count)" && method =* "a??" && method =* "add(*)"',
    'method =~ "add|remove" && source =~ "\\w+\\.js" && source =* "*.{js,ts}" && source =* "[a-c]art.(js|ts)"',
    'line == 12 && line == "12" && line > 9 && line >= 12 && line < 100 && line <= 12.5 && source < "d"',
    'variable == "$total" && name =* "$t*" && variable && !type && type == null && type != "x"',
    "true || false && false",
    '!(line == 1 || line == 2) && !class == "Other" && !!true',
  ])("holds: %s", (expression) => expect(holds(expression)).toBe(true));

  test.each([
    'class =* "cart"',
    'source =* "cartxjs"',
    '"cartxjs" =* "cart.js"',
    'method =~ "dd"',
    'method != "add"',
    'type =* "*" || type < "z" || type == "null"',
    "(true || false) && false",
    '0 || "" || null',
  ])("does not hold: %s", (expression) => expect(holds(expression)).toBe(false));
});

test.each([
  ["ENTRY,EXIT=FINE", 7, /unknown action "EXIT"; expected one of ALOAD, .*THROW, ALL$/],
  ["=FINE", 1, /the action is missing/],
  ["ENTRY", 6, /expected "," or "="/],
  ["ENTRY=LOUD", 7, /unknown level "LOUD"; expected one of OFF, .*FINEST/],
  ["ENTRY=FINE line", 12, /expected ":"/],
  ["ALL=FINE:", 10, /expected a string in quotes, a number or one of action, /],
  ["ALL=FINE:klass == 'a'", 10, /unknown parameter "klass"; .*classAndField, variable$/],
  ["ALL=FINE:process.exit(1)", 10, /unknown parameter "process"/],
  ["ALL=FINE:class = 'a'", 16, /expected one of ==, /],
  ["ALL=FINE:class == 'a", 19, /no closing quote/],
  ["ALL=FINE:(true", 15, /expected "\)"/],
  ["ALL=FINE:class =~ 'a)('", 19, /bad pattern: unmatched/],
  ["ALL=FINE:class =* method", 19, /expected a pattern in quotes/],
  [`ALL=FINE:${"(".repeat(5000)}`, 111, /nested more than 100 deep/],
])("bad rule %#", (rule, column, problem) => {
  expect(() => parseRules([rule])).toThrow(`Bad rule \`${rule}\` at column ${column}: `);
  expect(() => parseRules([rule])).toThrow(problem);
});

test("any text is a rule that can be evaluated, or a bad rule", () => {
  const tokens = [
    "line",
    "class",
    "type",
    "==",
    "=*",
    "=~",
    "<",
    "!",
    "&&",
    "||",
    "(",
    ")",
    "'a*'",
    "'['",
    '"',
    "1",
    " ",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...tokens), { maxLength: 7 }), (parts) => {
      let outcome: unknown;
      try {
        outcome = holds(parts.join(" "));
      } catch (error) {
        outcome = (error as Error).message;
      }
      expect(String(outcome)).toMatch(/^(true|false|Bad rule .* at column \d+: .*)$/);
    }),
    { seed: 7, numRuns: 1000 },
  );
});

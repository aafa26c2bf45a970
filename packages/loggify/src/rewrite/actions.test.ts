import { expect, test } from "vitest";
import { only, trace } from "../../test/support.ts";
import { ACTIONS, type Action } from "../rules/point.ts";

const CASES: Record<Action, [source: string, ...messages: string[]]> = {
  ALOAD: [
    "const xs = [7, 8], i = 1; xs[i]; xs?.[0]",
    "ALOAD  xs[1] => 8, target=[7, 8]",
    "ALOAD  xs?.[0] => 7, target=[7, 8]",
  ],
  ARITH: [
    "let a = 2; a * 3 < 7; a += 1; -a",
    "ARITH  2 * 3 => 6",
    "ARITH  6 < 7 => true",
    "ARITH  2 + 1 => 3",
    "ARITH  -3 => -3",
  ],
  ASTORE: ["const xs = []; xs[0] = 'a'; [xs[1]] = [2]", 'ASTORE "a" => xs[0], target=["a"]', "ASTORE ? => xs[1]"],
  CAST: [
    "const x = 1 as unknown; <number>x; x satisfies {}; [] as const",
    "CAST   1 as unknown",
    "CAST   1 as number",
    "CAST   1 satisfies {}",
  ],
  CATCH: [
    "try { throw new TypeError('no') } catch {} try { throw [1] } catch ([a]) {}",
    'CATCH  TypeError("no")',
    "CATCH  [1]",
  ],
  CLINIT: ["class A {} const B = class {}", "CLINIT app", "CLINIT A", "CLINIT B"],
  CONST: [
    "'use strict'; ({ 'k': 'a', n: -1 })['k']; [2n, null, undefined, `t`]",
    'CONST  "a"',
    "CONST  -1",
    "CONST  2n",
    "CONST  null",
    "CONST  undefined",
    'CONST  "t"',
  ],
  CONVERT: [
    "+'1'; !!0; String(2); { const Number = () => 0; Number(3) }",
    'CONVERT +"1" => 1',
    "CONVERT !!0 => false",
    'CONVERT String(2) => "2"',
  ],
  ENTRY: [
    "class A { m(a, { b } = { b: 2 }, ...c) {} static s() {} } new A().m(1); A.s()",
    "ENTRY  args=()",
    "ENTRY  target=A {}, args=(a=1, b=2, c=[])",
    "ENTRY  args=()",
  ],
  GET: [
    "const o = { a: { b: 1 } }; o.a.b; Math.PI",
    "GET    o.a => {b: 1}, target={a: {b: 1}}",
    "GET    o.a.b => 1, target={b: 1}",
    "GET    Math.PI => 3.141592653589793, target={}",
  ],
  INSTANCEOF: ["[] instanceof Array", "INSTANCEOF [] instanceof Array => true"],
  INVOKE: [
    "const xs = [1]; xs.concat(2, ...xs); Array.of(); xs.no?.(); xs?.pop()",
    "INVOKE xs.concat: target=[1], args=(2, ...[1])",
    "INVOKE Array.of: args=()",
    "INVOKE xs?.pop: target=[1], args=()",
  ],
  LENGTH: ["'abc'.length", "LENGTH 'abc'.length => 3, target=\"abc\""],
  LOAD: ["const a = 1, o = { a }; o.a; typeof a", "LOAD   a => 1", "LOAD   o => {a: 1}"],
  NEW: ["new Map([]); new Intl.Locale('de')", "NEW    Map", "NEW    Intl.Locale"],
  PUT: [
    "class A { static s = 0; n = 1 } const a = new A(); a.n++; a.n ??= 5; a.m ??= 6",
    "PUT    0 => A.s",
    "PUT    1 => this.n, target=A {}",
    "PUT    2 => a.n, target=A {n: 2}",
    "PUT    6 => a.m, target=A {n: 2}",
  ],
  RESULT: ["Math.max(1, 2); (() => {})()", "RESULT Math.max => 2", "RESULT (() => {})"],
  RETURN: ["(() => 1)(); (function () { return })(); (function () {})()", "RETURN 1", "RETURN", "RETURN", "RETURN"],
  STORE: [
    "let a = 1, [b] = [2]; a--; for (const c of [3]); const f = () => {}",
    "STORE  1 => a",
    "STORE  2 => b",
    "STORE  0 => a",
    "STORE  3 => c",
    "STORE  [Function f] => f",
  ],
  SWITCH: ["switch ('a') {}", 'SWITCH "a"'],
  THROW: ["try { throw new RangeError('far') } catch {}", 'THROW  RangeError("far")'],
};

test.each(ACTIONS)("%s", (action) => {
  const [source, ...messages] = CASES[action];
  expect(only(action, source, "app.ts")).toEqual(messages);
  if (action !== "CAST") expect(only(action, source)).toEqual(messages);
});

test("a call is logged after its operands, and before it runs", () => {
  expect(
    only("INVOKE,RESULT", "const f = (x) => ({ g() {} }); f(f(1)).g()").map((text) => text.split(/:| =>/)[0]),
  ).toEqual(["INVOKE f", "RESULT f", "INVOKE f", "RESULT f", "INVOKE f(f(1)).g", "RESULT f(f(1)).g"]);
});

test("each point has a logger, a class, a method and a line", () => {
  const source = `class Cart {
      #add(sku, { n }) {}
      total = () => this.#add(1, {});
      get size() { return [1].map((x) => x) }
    }
    function Old() {}
    Old.prototype.run = function () { function inner() {} inner() };
    const api = { "a.b"() {} };
    new Cart().total(); new Cart().size; new Old().run(); api["a.b"]();`;
  const { records } = trace(source, { rules: ["RETURN=OFF"] });
  expect(records.map((r) => [r.loggerName, r.sourceClass, r.sourceMethod, r.sourceLine].join(" "))).toEqual([
    "app.ENTRY app <clinit>() 1",
    "app.Cart.total.ENTRY app.Cart total() 3",
    "app.Cart.#add.ENTRY app.Cart #add(sku, {n}) 2",
    "app.Cart.size.ENTRY app.Cart size() 4",
    "app.Cart.size.anonymous.ENTRY app.Cart anonymous(x) 4",
    "app.Old.ENTRY app Old() 6",
    "app.Old.run.ENTRY app.Old run() 7",
    "app.Old.run.inner.ENTRY app.Old inner() 7",
    "app.api.a_b.ENTRY app.api a.b() 8",
  ]);
});

test("THROW and CATCH carry the error", () => {
  const { result, records } = trace("try { throw new Error('x') } catch (e) { return e }", { rules: ["CATCH=FINE"] });
  expect(records.filter(({ thrown }) => thrown === result)).toHaveLength(2);
});

// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { describe, expect, test } from "vitest";
import { execute, trace } from "../../test/support.ts";
import { loggify } from "../index.ts";
import { ACTIONS } from "../rules/point.ts";

const fails = (code: string): string => `try { ${code} } catch (e) { return e.name + ": " + e.message }`;
const ticks = (code: string): string =>
  `${code}; let n = 0, done = false; f().then(() => { done = true }); return (async () => { while (!done) { await 0; n++ } return n })()`;

/** Programs that a careless rewrite would change, with what each gives. */
const SCRIPTS: [string, string, unknown][] = [
  ["an arrow's name", "const g = () => {}; return g.name", "g"],
  ["a function's text in another scope", 'const h = n => n + 1; return new Function("return " + h)()(1)', 2],
  [
    "a class's text in another scope",
    'class A { x = [1].length; m(y = this.x + 1) { return y } }; return new (new Function("return " + A)())().m()',
    2,
  ],
  [
    "a function written where it becomes text",
    "return ['' + function () {}, `${() => 1}`, String(() => 2), (() => 3).toString(), Object.keys({ [() => 4]: 0 })[0]]",
    ["function () {}", "() => 1", "() => 2", "() => 3", "() => 4"],
  ],
  ["an optional chain", "const o = { xs: [[1], [2]] }; return o?.xs?.flat?.()", [1, 2]],
  ["a comma expression", "function k() { return Math.abs(-1), 7 } return k()", 7],
  ["a directive", 'function s() { "use strict"; return typeof this } return s()', "undefined"],
  [
    "a directive without a semicolon",
    '"use strict"\nreturn (function () { "use strict"\nreturn typeof this })()',
    "undefined",
  ],
  [
    "this before super",
    "class A {} class B extends A { constructor(x) { const f = () => x; f(); super(); this.x = f() } } return new B(1).x",
    1,
  ],
  ["a function's length", "return [(a, b = 1, c) => 0, function ({ a }, ...r) {}].map((f) => f.length)", [1, 1]],
  [
    "a generator's parameter errors",
    "function* g({ a }) {} try { g(null) } catch { return 'at the call' }",
    "at the call",
  ],
  ["a function that hides a parameter", "function f(a) { function a() {} return typeof a } return f(1)", "function"],
  ["mapped arguments", "function f(a) { a = 2; return (() => arguments[0])() } return f(1)", 2],
  ["finally overriding a result", "function f() { try { return 1 } finally { return 2 } } return f()", 2],
  ["the ticks of a returned promise", ticks("async function f() { return Promise.resolve(1) }"), 3],
  ["the ticks of a bare return", ticks("async function* g() { return } const f = () => g().next()"), 1],
  [
    "var beside function",
    "function f() { var g; function g() {} throw typeof g } try { f() } catch (e) { return e }",
    "function",
  ],
  [
    "strict duplicates",
    'function f() { "use strict"; function g() { return 1 } function g() { return 2 } return g() } return f()',
    2,
  ],
  ["catch without a name", "try { throw 1 } catch { return 2 }", 2],
  ["catch with a pattern", "try { throw { a: 1 } } catch ({ a, b = a + 1 } /* ) */ ) { return [a, b] }", [1, 2]],
  [
    "this of a method",
    "const o = { p: { m() { return this } } }; return [o.p.m(), (o.p.m)(), o['p'].m``].map((x) => x === o.p)",
    [true, true, true],
  ],
  ["this in with", "const o = { m() { return this } }; with (o) { return m() === o }", true],
  [
    "lookups in with",
    "const seen = []; with (new Proxy({}, { has(_, k) { seen.push(k) } })) { (function () { return 1 + 1 })() } return seen",
    [],
  ],
  ["this of a bracketed chain", "const a = { b() { return this } }; return (a?.b)() === a", true],
  ["direct eval", "const x = 1; function f() { eval('var y = x + 1'); return (eval)('y') } return f()", 2],
  ["eval in a default", "function f(a = eval('var z = 3'), b = () => z) { return b() } return f()", 3],
  ["a shadowed call", "function f() { return 1 } f.call = f.apply = null; const o = { f }; return o.f() + f()", 2],
  [
    "spreading once",
    "let n = 0; const it = { *[Symbol.iterator]() { n++; yield 1 } }; Math.max(...it); Math.max(0, ...{ it }.it); return n",
    2,
  ],
  ["a template object's identity", "const tag = (s) => s; const f = () => tag`a${1}`; return f() === f()", true],
  [
    "a chain that stops",
    "let n = 0; const o = null; return [o?.a.b(n++).c[n++], o?.(), delete o?.a, n]",
    [undefined, undefined, true, 0],
  ],
  [
    "new",
    "const ns = { get: () => Map, A: class { a = 1 } }; return [new ns.A().a, (new ns.A).a, new (ns.get())().size]",
    [1, 1, 0],
  ],
  [
    "a getter",
    "let n = 0; const o = { get a() { n++; return { b() {} } } }; o.a; o.a.b(); o['a']; ({ ...o }); return n",
    4,
  ],
  [
    "a proxy",
    "const seen = []; const p = new Proxy({}, new Proxy({}, { get(_, trap) { seen.push(trap) } })); const f = (x) => x; f([p, Object.create(p)]); p.a; return seen",
    ["get"],
  ],
  [
    "a global getter",
    "let n = 0; Object.defineProperty(globalThis, 'counted', { get() { n++; return [] }, configurable: true }); counted.push(1); counted.length; delete globalThis.counted; return n",
    2,
  ],
  ["delete", "const o = { a: 1, b: { c: 1 } }; delete o.a; delete (o.b.c); return o", { b: {} }],
  [
    "super and private members",
    "class A { get x() { return 1 } m() { return this } } class B extends A { #p = 2; #q() { return this.#p++ } t() { return [super.x, super.m() === this, this.#q(), this.#p, #p in this] } } return new B().t()",
    [1, true, 2, 3, true],
  ],
  ["a silent sloppy write", "const o = Object.freeze({ a: 1 }); return [o.a = 2, o.a]", [2, 1]],
  [
    "no reading back",
    "const seen = []; const o = { get a() { seen.push('get') }, set a(v) { seen.push(v) } }; o.a = 1; [o.a] = [2]; for (o.a of [3]); return seen",
    [1, 2, 3],
  ],
  [
    "logical assignments",
    "const o = { get a() { return 1 }, set a(v) { throw v } }; let f; f ??= () => {}; return [o.a ||= 2, o.a ??= 3, f.name]",
    [1, 1, "f"],
  ],
  ["fields define", "class A { set x(v) { throw v } } class B extends A { x = 1 } return new B().x", 1],
  [
    "a key converted once",
    "let n = 0; const k = { toString() { n++; return 'a' } }; const o = {}; o[k] = 1; o[k]; return n",
    2,
  ],
  [
    "the order of a store",
    "const seen = []; const at = (x) => (seen.push(x), x); at([])[at(0)] = at(1); return seen",
    [[1], 0, 1],
  ],
  [
    "typeof of an undeclared name",
    "{ let nowhere } return [typeof nowhere, typeof (nowhere)]",
    ["undefined", "undefined"],
  ],
  [
    "shorthand __proto__",
    "const __proto__ = [], a = 1; const o = { __proto__, a }; return [Object.keys(o), o instanceof Array]",
    [["__proto__", "a"], false],
  ],
  ["the temporal dead zone", fails("x.y(); let x"), "ReferenceError: Cannot access 'x' before initialization"],
  [
    "names from all places",
    "let a, b; a = function () {}; [b = class {}] = []; const { c = () => {} } = {}; const k = 'g'; class K { d = () => {}; static #e = class {}; static e = K.#e; [k] = () => {} } const p = (f = () => {}) => f; return [a, b, c, new K().d, K.e, p(), new K().g].map((f) => f.name)",
    ["a", "b", "c", "d", "#e", "f", "g"],
  ],
  [
    "no name from a temporary",
    "const id = (f) => f; const o = {}; o.f = () => {}; return [id(() => {}), (() => class {})(), o.f].map((f) => f.name)",
    ["", "", ""],
  ],
  ["the order of a compound assignment", "let x = 1; x += (x = 5); return x", 6],
  ["++ on a string and a bigint", "let s = '1', b = 1n; return [s++, s, b--, b]", [1, 2, 1n, 0n]],
  [
    "one valueOf",
    "let n = 0; const v = { valueOf() { return ++n } }; return [v + 1, -v, +v, v < 9, Number(v), 2n ** 3n]",
    [2, -2, 3, true, 5, 8n],
  ],
  ["lazy operators", "let n = 0; 0 && n++; 1 || n++; 1 ?? n++; 1 ? 0 : n++; return n", 0],
  ["a shadowed converter", "const Number = (x) => x + '!'; return Number(1)", "1!"],
  [
    "one hasInstance",
    "let n = 0; const C = { [Symbol.hasInstance]() { return ++n } }; return [1 instanceof C, n]",
    [true, 1],
  ],
  ["the scope of a discriminant", "const x = 1; switch (0, x) { case 1: let x = 2; return x }", 2],
  [
    "lines without semicolons",
    "let a = 1, f = () => {}\n;[a] = [2]\na++\n[a].length\nconst g = () => {}\n(f)()\nlet b = a\n++b\nif (a) a--\nelse b--\ndo a++\nwhile (0)\nreturn [a, b]",
    [3, 4],
  ],
  [
    "fields without semicolons",
    "class A { a = () => {}\n['b'] = 1\nstatic c = 2 } return [Object.keys(new A()), A.c]",
    [["a", "b"], 2],
  ],
  [
    "recursion in defaults and fields",
    "const f = (n, r = n && n + f(n - 1)) => r; let d = 3; class N { v = d-- && d + new N().v } return [f(4), new N().v]",
    [10, 3],
  ],
  ["interleaved awaits", "const f = async (a) => a + (await a) * (await a); return Promise.all([f(2), f(3)])", [6, 12]],
  [
    "interleaved generators",
    "function* g(a) { return a + (yield) } const [x, y] = [g(1), g(2)]; x.next(); y.next(); return [x.next(10).value, y.next(20).value]",
    [11, 22],
  ],
  [
    "nested statements without semicolons",
    "let n = 0\nif (n) for (const x of [1]) if (x) n++\nelse n--\nelse n += 5\nreturn n",
    5,
  ],
  ["labels", "let n = 0; a: for (const i of [1, 2]) b: for (const j in [1, 2]) { n++; continue a } return n", 2],
  [
    "closures in loops",
    "const fs = []; for (let i = 0, f = () => i; i < 2; i++) fs.push(() => i, f); return fs.map((f) => f())",
    [0, 0, 1, 0],
  ],
  ["a method's error text", fails("const o = {}; o.go(1)"), "TypeError: o.go is not a function"],
  ["a global's error text", fails("Math.go()"), "TypeError: Math.go is not a function"],
  ["a constructor's error text", fails("const C = 1; new C(2)"), "TypeError: C is not a constructor"],
  ["a loop's error text", fails("const xs = 1; for (const x of xs);"), "TypeError: xs is not iterable"],
  ["names that the Loggifier would use", "const $lw1 = 1, $lww1 = 2; return $lw1 + $lww1", 3],
  [
    "shadowed globals",
    "var globalThis = 1, Symbol = 2, undefined = 3, Object = 4; return globalThis + Symbol + undefined + Object",
    10,
  ],
  ["a shadowed require", "function require() { return 1 } return require('x')", 1],
  ["a very long expression", `const a = 1; return ${Array(2000).fill("a").join(" + ")}`, 2000],
  [
    "wide characters and line ends",
    "const ü = '😀\ud800'\r\nconst 語 = `a\r\nb` // \u2028return ü + 語",
    "😀\ud800a\nb",
  ],
];

const TYPESCRIPT: [string, string, unknown][] = [
  ["a cast as a target", "let x: unknown; (x as number) = 1; (<number>x)++; x!++; return x", 3],
  [
    "a cast method's this",
    "const o = { m() { return this } }; return [(o.m as Function)(), o.m!(), o?.m!()].map((x) => x === o)",
    [true, true, true],
  ],
  ["a cast function's name", "const f = (() => {}) as Function; return f.name", "f"],
  [
    "enums",
    "const enum A { x = 1 + 1 } enum B { y = A.x * 2, z = 'z' } return [A.x, A['x'], B.y, B.z]",
    [2, 2, 4, "z"],
  ],
  [
    "signatures",
    "declare const d: 1; function f(a: 1): 1; function f(this: void, a: any) { return a } abstract class A { abstract m(): 1; declare x: 1; n(): 1; n() { return f(1) } } return new (A as any)().n()",
    1,
  ],
  [
    "parameter properties",
    "class A { constructor(public a = 1 + 1) {} } class B extends A { constructor(private b: number) { super() } } return { ...new B(3) }",
    { a: 2, b: 3 },
  ],
  ["namespaces", "namespace N { export const { a } = { a: 1 }, f = () => a + 1; export type T = 1 } return N.f()", 2],
  [
    "comparisons that look like type arguments",
    "const a = 1, b = 2; return [a < b, b > 1, a < b > 0]",
    [true, true, true],
  ],
  ["a typed catch pattern", "try { throw { a: 1 } } catch ({ a }: any) { return a }", 1],
  ["generic arrows", "const f = <T,>(x: T): T => x; const g = f<number>; return g(1)", 1],
];

const H = "const h = (tag, props, ...children) => [typeof tag === 'string' ? tag : tag.name, props, children];";
const MARKUP: [string, string, unknown][] = [
  [
    "tags and attributes",
    `${H} const B = () => 0, n = 1, ns = { B }; return <p a="&amp;\\" b={n + 1} {...{ n }} c=<B />>t {n}<ns.B />{/* */}</p>`,
    ["p", { a: "&\\", b: 2, n: 1, c: ["B", null, []] }, ["t ", 1, ["B", null, []]]],
  ],
];

describe.each([
  ["app.js", SCRIPTS],
  ["app.ts", TYPESCRIPT],
  ["app.jsx", MARKUP],
  ["app.tsx", [...TYPESCRIPT.slice(1), ...MARKUP]],
])("%s behaves the same", (path, cases) => {
  test.each(cases)("with %s", async (_, source, expected) => {
    expect(await execute(source, path)).toEqual(expected);
    const off = trace(source, { path, rules: ["ALL=FINE"], level: "INFO" });
    expect([await off.result, off.records]).toEqual([expected, []]);
    const on = trace(source, { path, rules: ["ALL=FINE"] });
    expect(await on.result).toEqual(expected);
    expect(on.records).not.toEqual([]);
    // One action alone meets other neighbours than all of them together.
    for (const action of ACTIONS) {
      expect(await trace(source, { path, rules: ["ALL=OFF", `${action}=FINE`] }).result, action).toEqual(expected);
    }
  });
});

test("every line keeps its number, and a hashbang its place", () => {
  const source = ["#!/usr/bin/env node", "const f = (a,", "  b) =>", "  a +", "  `", "` + b.c(", ");"].join("\n");
  const lines = loggify(source, { path: "app.js", rules: ["ALL=FINE"] })?.code.split("\n") ?? [];
  expect(lines[0]).toBe("#!/usr/bin/env node");
  expect(["const f", "b) =>", "a", "`", "b.c(", ")"].every((text, index) => lines[index + 1]?.includes(text))).toBe(
    true,
  );
  expect(lines[7]).toMatch(/^;typeof .*\$\$loggified/);
});

test("a second run injects nothing", () => {
  const { code = "" } = loggify("f()", { path: "app.js" }) ?? {};
  expect(code).toContain("f()");
  expect(loggify(code, { path: "app.js", rules: ["ALL=FINE"] })).toBeUndefined();
});

test("a source that does not parse is an error with its place", () => {
  expect(() => loggify("1;\nlet = = 1", { path: "bad.js" })).toThrow(/^bad\.js: line 2, column 7: /);
});

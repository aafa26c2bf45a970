import { expect, test } from "vitest";
import { trace } from "../../test/support.ts";
import { loggify, type Point, type SourceOptions } from "../index.ts";

/** The level of each CONST point, by its value. */
function levels(source: string, options: Partial<SourceOptions> = {}): string {
  const { records, messages } = trace(source, options);
  return messages
    .flatMap((text, at) => (text.startsWith("CONST") ? `${text.slice(7)}:${records[at]?.level}` : []))
    .join(" ");
}

test("by default ENTRY, RETURN, THROW and names that end in __ are FINER, and all else is off", () => {
  const source = `class T__ {} class U {}
    let a = 1, b__ = 2; const o = { c__: b__ + a }; o.d__ = o.c__; o.e = o.e;
    new T__() instanceof T__; new U() instanceof U; a as T__; a as U;
    try { throw 3 } catch {}`;
  const { records, messages } = trace(source, { path: "app.ts" });
  expect(messages.map((text) => text.split(" ")[0]).join(" ")).toBe(
    "ENTRY STORE LOAD GET PUT NEW LOAD INSTANCEOF CAST THROW RETURN",
  );
  expect(new Set(records.map(({ level }) => level?.name))).toEqual(new Set(["FINER"]));
});

test("the last rule that applies decides, and OFF injects nothing", () => {
  expect(levels("1;\n2;\n3", { rules: ["CONST=INFO", "CONST=FINE:line > 1", "ALL=OFF:line == 3"] })).toBe(
    "1:INFO 2:FINE",
  );
  expect(loggify("function f() {}", { path: "app.js", rules: ["ALL=OFF"] })).toBeUndefined();
});

test("a method comes before $$loggifierRules, the class, the file, the calculator and the rules", () => {
  const source = `// @Loggify("CONST=CONFIG:line < 13")

    @Loggify("CONST=FINEST", "CONST=INFO")
    class A {
      a() { 1 }
      static $$loggifierRules = "CONST=FINEST\\n" + "CONST=WARNING";
      b() { 2 }
      @Loggify(["CONST=SEVERE"]) c() { 3 }
      /** @Loggify("CONST=FATAL", 'CONST=OFF:method == "e"') */
      d() { 4 }
    }
    const a = new A(); a.a(); a.b(); a.c(); a.d(); 5;
    6;
    7`;
  const levelCalculator = ({ action, line }: Point) => (action === "CONST" && line < 14 ? "FINE" : undefined);
  const expected = "1:INFO 2:WARNING 3:SEVERE 4:FATAL 5:CONFIG 6:FINE 7:FINER";
  for (const path of ["app.js", "app.ts"]) {
    expect(levels(source, { path, rules: ["CONST=FINER"], levelCalculator })).toBe(expected);
  }
});

test("a comment serves functions, properties and callbacks, and no more than what follows it", () => {
  const source = `// @Loggify("CONST=INFO")
    function f() { 1 }
    /**
     * Prose may mention @Loggify(anything).
     * @Loggify("CONST=FINE")
     */
    // Another comment may come between.
    const g = () => 2;
    const o = { /* @Loggify("CONST=CONFIG") */ m() { 3 }, n() { 4 } };
    f(); g(); o.m(); o.n(); [o].map(/* @Loggify("CONST=FINER") */ () => 5); 6;
    const $$loggifierRules = "CONST=SEVERE";
    7`;
  expect(levels(source)).toBe("1:INFO 2:FINE 3:CONFIG 5:FINER 7:SEVERE");
});

test("a method's annotation does not reach CLINIT", () => {
  const { messages } = trace(
    '/* @Loggify("ALL=FINE") */ function f() { class A {} } f();\n@Loggify("ALL=FINE") class B {}',
  );
  expect(messages.filter((text) => text.startsWith("CLINIT"))).toEqual(["CLINIT B"]);
});

test("a decorator before export is read and removed", () => {
  const options = { path: "app.js", rules: ["ALL=OFF"] };
  expect(loggify('@Loggify("CLINIT=INFO")\nexport class A {}', options)).toMatchObject({ points: 1 });
  expect(loggify('@Loggify("ALL=OFF")\nexport class A {}', options)?.code.trim()).toBe("export class A {}");
});

test("a bad annotation is an error with its place", () => {
  const of = (source: string) => () => loggify(source, { path: "app.ts" });
  expect(of('1;\n// @Loggify("ALL=LOUD")\nf()')).toThrow(/^app\.ts: line 2, column 1: Bad rule `ALL=LOUD` at column 5/);
  expect(of("// @Loggify(ALL=FINE)\nf()")).toThrow("must be written out as strings");
  expect(of("@Loggify(rule) class A {}")).toThrow("must be written out as strings");
});

test("a calculator and an expression see all the parameters", () => {
  const points: Point[] = [];
  const source = `export class Cart { protected add(sku: string) {
      const n = this.count as Big; new Map() } }
    class Own { #m() {} }`;
  loggify(source, { path: "shop/cart.ts", levelCalculator: (point) => void points.push(point) });
  const place = {
    source: "cart.ts",
    line: 2,
    class: "shop.cart.Cart",
    classAccess: "public",
    method: "add(sku)",
    methodAccess: "protected",
  };
  expect(points).toContainEqual({ ...place, action: "GET", classAndField: "shop.cart.Cart.count" });
  expect(points).toContainEqual({ ...place, action: "CAST", type: "Big" });
  expect(points).toContainEqual({ ...place, action: "NEW", type: "Map" });
  expect(points).toContainEqual({ ...place, action: "STORE", variable: "n" });
  expect(points).toContainEqual(
    expect.objectContaining({ method: "#m()", classAccess: "private", methodAccess: "private" }),
  );
});

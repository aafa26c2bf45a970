import { transformSync } from "esbuild";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { trace } from "../../test/support.ts";

const SOURCE = `
  const logged = (target: any) => target;
  @logged class Cart {
    size = 0;
    async add(count: number) { await null; return this.size += count; }
  }
  export const total = async (sizes: object) => ({ ...sizes, all: await new Cart().add(2) });`;

const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
const esbuilt = (minifyWhitespace: boolean) =>
  transformSync(SOURCE, {
    loader: "ts",
    format: "cjs",
    target: "es2016",
    keepNames: true,
    minifyWhitespace,
    tsconfigRaw,
  }).code;

/** The shape of TypeScript's output for ES2016, with short stand-ins for the bodies of its helpers. */
const TYPESCRIPT = `
  var __decorate = (this && this.__decorate) || function (decorators, target) {
    return decorators.reduceRight(function (result, decorate) { return decorate(result); }, target);
  };
  var __awaiter = (this && this.__awaiter) || function (self, args, P, body) {
    const steps = body.apply(self, args || []);
    function step(value) { const next = steps.next(value); return next.done ? next.value : Promise.resolve(next.value).then(step); }
    return Promise.resolve(step());
  };
  const logged = (target) => target;
  let Cart = class Cart {
    constructor() { this.size = 0; }
    add(count) { return __awaiter(this, void 0, void 0, function* () { yield null; return this.size += count; }); }
  };
  Cart = __decorate([logged], Cart);
  const total = (sizes) => __awaiter(void 0, void 0, void 0, function* () { return { all: yield new Cart().add(2) }; });
  exports.total = total;`;

describe("compiled TypeScript", () => {
  it.each([
    ["TypeScript", TYPESCRIPT],
    ["esbuild", esbuilt(false)],
    ["esbuild, as tsx runs it", esbuilt(true)],
  ])("from %s is traced without the helpers", async (_, code) => {
    const rules = ["ALL=OFF", "ENTRY,RETURN,INVOKE=FINE", "ALL=OFF:method == '<clinit>'"];
    const { result, records } = trace(`${code}\nreturn module.exports.total({});`, { rules });
    expect(await result).toEqual({ all: 2 });
    expect(records.map(({ loggerName }) => loggerName?.replace("app.", ""))).toEqual([
      "logged.ENTRY",
      "logged.RETURN",
      "total.ENTRY",
      "Cart.constructor.ENTRY",
      "Cart.constructor.RETURN",
      "total.INVOKE",
      "Cart.add.ENTRY",
      "Cart.add.RETURN",
      "total.RETURN",
    ]);
    expect(records.at(-2)).toMatchObject({
      content: expect.stringMatching(/RETURN 2$/),
      fields: { durationMs: expect.any(Number) },
    });
  });
});

describe("a call's duration", () => {
  it.each(["ENTRY,RETURN", "RETURN"])(
    "is on each RETURN with the rule %s, also when calls overlap",
    async (actions) => {
      const clock = { time: 0 };
      vi.stubGlobal("clock", clock);
      const spy = vi.spyOn(performance, "now").mockImplementation(() => clock.time);
      onTestFinished(() => void [spy.mockRestore(), vi.unstubAllGlobals()]);
      const { result, records } = trace(
        `function down(n) { clock.time += 1; if (n === 0) return; down(n - 1); }
       const slow = async (n) => (await null, clock.time += n);
       down(2);
       return Promise.all([slow(10), slow(20)]);`,
        { rules: ["ALL=OFF", `${actions}=FINE`] },
      );
      await result;
      const returns = records.filter(({ loggerName }) => loggerName?.endsWith("RETURN"));
      expect(returns.map(({ fields }) => fields?.durationMs)).toEqual([1, 2, 3, undefined, 10, 30]);
    },
  );
});

// Real libraries, with every point there is, must give what they give untouched.
import { expect, test } from "vitest";
import { project, run } from "../../../../test/support/process.ts";

/** The script's output when the package is untouched, loggified and off, and loggified and on. */
async function threeWays(selector: string, script: string): Promise<string> {
  const cwd = project({
    "main.mjs": `import { createRequire } from "node:module"; const require = createRequire(import.meta.url);\n${script}`,
    "preload.mjs": `import { Logger } from "@logweave/core";
      import { registerLoggifier } from "@logweave/loggify";
      let records = 0;
      Logger.getLogger("").setLevel(process.env.LEVEL);
      Logger.getLogger("").addHandler({ log() { records++ } });
      process.on("exit", () => console.error(records));
      registerLoggifier({ rules: ["ALL=FINE"], selectors: [${JSON.stringify(selector)}] });`,
  });
  const loggified = (LEVEL: string) => run(["--import", "./preload.mjs", "main.mjs"], { cwd, env: { LEVEL } });
  const [plain, off, on] = await Promise.all([run(["main.mjs"], { cwd }), loggified("INFO"), loggified("ALL")]);
  expect(plain.status).toBe(0);
  expect(off).toEqual({ ...plain, stderr: "0\n" });
  expect(on).toEqual({ ...plain, stderr: expect.stringMatching(/^\d{5,}\n$/) });
  return plain.stdout;
}

test("minimist passes its own tests, which are loggified too", async () => {
  const script = `const folder = require.resolve("minimist").replace("index.js", "test/");
    for (const name of require("node:fs").readdirSync(folder)) require(folder + name);`;
  expect(await threeWays("node_modules/minimist", script)).toMatch(/# tests 153\n# pass {2}153\n\n# ok/);
});

test("acorn gives the same trees and errors", async () => {
  const script = `import { parse } from "acorn";
    const sources = ["class A extends B { static #x = 1; async *m({ a = [] }, ...r) { for await (const k of a?.b) yield \`t\${k}\` } }",
      "export default /(?<y>a)+/u.test(1_0.5e1) ? -2 : x ** 2;", "let a; let a", "a ?? b || c"];
    for (const source of sources) {
      try { console.log(JSON.stringify(parse(source, { ecmaVersion: "latest", sourceType: "module", locations: true }))) }
      catch (error) { console.log(error.message) }
    }`;
  expect(await threeWays("node_modules/acorn", script)).toMatch(/"ClassDeclaration".*already been declared/s);
});

test("zod gives the same results and issues", async () => {
  const script = `import * as z from "zod";
    const Tree = z.object({ name: z.string().min(2).trim(), mail: z.email().optional(), n: z.coerce.number().default(1),
      kind: z.discriminatedUnion("t", [z.object({ t: z.literal("a") }), z.object({ t: z.literal("b"), v: z.tuple([z.int()]) })]),
      get children() { return z.array(Tree).optional() } }).refine(async (tree) => tree.n < 5, "too many");
    for (const input of [{ name: " ab ", n: "2", kind: { t: "a" }, children: [{ name: "cd", kind: { t: "b", v: [1] } }] },
      { name: "x", mail: "no", kind: { t: "c" } }, { name: "ab", n: 9, kind: { t: "a" } }]) {
      const { data, error } = await Tree.safeParseAsync(input);
      console.log(JSON.stringify(data ?? error.issues));
    }
    console.log(JSON.stringify([z.toJSONSchema(Tree), z.object({ a: z.string() }).safeParse({ a: 1 }).error.issues]));`;
  expect(
    await threeWays("node_modules/zod~node_modules/zod/v4/locales,node_modules/zod/v4/locales/en.js", script),
  ).toMatch(/"cd".*too_small.*too many.*\$ref/s);
});

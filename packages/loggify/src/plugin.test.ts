import { readFileSync } from "node:fs";
import { join } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { lines, project, run, runModule } from "../../../test/support/process.ts";

const JAVASCRIPT = {
  "package.json": '{ "type": "module" }',
  "logweave.json": JSON.stringify({ loggify: { rules: ["ALL=OFF", 'ENTRY=INFO:method != "<clinit>"'] } }),
  "src/listen.js": `import { Logger } from "@logweave/core";
    Logger.getLogger("").addHandler({ log: (r) => console.log(r.loggerName, r.content) });`,
  "src/main.js": 'import "./listen.js";\nimport { add } from "./math.js";\nconsole.log(add(1, 2), "end");',
  "src/math.js": "\nexport function add(a, b) {\n  return a + b;\n}",
};
const TYPESCRIPT = {
  ...JAVASCRIPT,
  "src/main.js": JAVASCRIPT["src/main.js"].replace("math.js", "math.ts"),
  "src/math.ts": "\nexport function add(a: unknown, b: number) {\n  return (a as number) + b;\n}",
};

const BUILDS = {
  vite: `await (await import("vite")).build({ logLevel: "error", plugins: [plugin.vite(options)], ssr: { noExternal: true },
    build: { ssr: "src/main.js", outDir: "out", sourcemap: true, rollupOptions: { output: { entryFileNames: "main.mjs" } } } })`,
  rollup: `const bundle = await (await import("rollup")).rollup({ input: "src/main.js", external: /^@logweave/, plugins: [plugin.rollup(options)] });
    await bundle.write({ file: "out/main.mjs", sourcemap: true })`,
  esbuild: `await (await import("esbuild")).build({ entryPoints: ["src/main.js"], outfile: "out/main.mjs", bundle: true, minify: true,
    platform: "node", format: "esm", sourcemap: true, plugins: [plugin.esbuild(options)] })`,
  webpack: `(await import("webpack")).default({ mode: "production", optimization: { minimize: false }, target: "node", entry: "./src/main.js", devtool: "source-map",
    output: { path: process.cwd() + "/out", filename: "main.cjs" }, plugins: [plugin.webpack(options)] },
    (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only")) })`,
};

const build = (bundler: keyof typeof BUILDS, cwd: string) =>
  runModule(
    `import { loggifyPlugin as plugin } from "@logweave/loggify/plugin";
    const options = { rules: ["CAST,ARITH,CONST=INFO"] }; ${BUILDS[bundler]}`,
    { cwd },
  );

test.for(["vite", "rollup", "esbuild", "webpack"] as const)(
  "what %s builds logs, and has a true source map",
  async (bundler) => {
    const typed = bundler === "vite" || bundler === "esbuild";
    const cwd = project(typed ? TYPESCRIPT : JAVASCRIPT);
    expect(await build(bundler, cwd)).toMatchObject({ status: 0, stderr: "" });
    const output = join(cwd, "out", bundler === "webpack" ? "main.cjs" : "main.mjs");
    const math = typed ? "math.ts" : "math.js";
    expect(lines((await run([output], { cwd })).stdout)).toEqual([
      "src.main.CONST (main.js:3) CONST  1",
      "src.main.CONST (main.js:3) CONST  2",
      `src.math.add.ENTRY (${math}:2) ENTRY  args=(a=1, b=2)`,
      ...(typed ? ["src.math.add.CAST (math.ts:3) CAST   1 as number"] : []),
      `src.math.add.ARITH (${math}:3) ARITH  1 + 2 => 3`,
      'src.main.CONST (main.js:3) CONST  "end"',
      "3 end",
    ]);
    const code = readFileSync(output, "utf8");
    const before = code.slice(0, code.lastIndexOf('"end"')).split("\n");
    const position = { line: before.length, column: before.at(-1)?.length ?? 0 };
    const original = originalPositionFor(new TraceMap(readFileSync(`${output}.map`, "utf8")), position);
    expect(original).toMatchObject({ source: expect.stringMatching(/src\/main\.js$/), line: 3, column: 23 });
  },
);

test("a bad annotation fails the build, and CommonJS stays CommonJS", async () => {
  const bad = await build("esbuild", project({ ...JAVASCRIPT, "src/math.js": '// @Loggify("X")\nexport let add' }));
  expect([bad.status, bad.stderr]).toEqual([1, expect.stringContaining("src/math.js: line 1, column 1: Bad rule")]);
  const old = "exports.add = function (a, b) { return a + b }";
  const cwd = project({
    ...JAVASCRIPT,
    "src/main.js": 'import { add } from "./old.cjs"; console.log(add(1, 2))',
    "src/old.cjs": old,
  });
  await build("esbuild", cwd);
  expect(await run(["out/main.mjs"], { cwd })).toMatchObject({
    stdout: "3\n",
    stderr: expect.stringContaining("src.old.add.ARITH"),
  });
});

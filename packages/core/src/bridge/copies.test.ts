import { expect, test } from "vitest";
import { lines, project, runModule } from "../../../../test/support/process.ts";

const copies = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`${name}/lib/inner.js`, `module.exports = "${name}";`]));

const PRELUDE = `
  import Module, { createRequire } from "node:module";
  import { watchCopies } from "@logweave/core/bridge";
  const require = createRequire(import.meta.url);
`;

test("finds copies loaded before and after, by require or import, until it is undone", async () => {
  const cwd = project({ ...copies("static", "required", "imported", "late"), "a/sublib/inner.js": "" });
  const source = `${PRELUDE}
    import "./static/lib/inner.js";
    const { load } = Module.prototype;
    const stops = [watchCopies("lib/inner.js", (name) => console.log(name)), watchCopies("none.js", console.log)];
    for (const folder of ["required/lib", "required/lib", "a/sublib"]) require("./" + folder + "/inner.js");
    await import("./imported/lib/inner.js");
    for (const stop of stops) stop();
    require("./late/lib/inner.js");
    console.log(Module.prototype.load === load);`;
  expect(lines((await runModule(source, { cwd })).stdout)).toEqual(["static", "required", "imported", "true"]);
});

test("a callback that throws costs one warning, not the module", async () => {
  const source = `${PRELUDE}
    watchCopies("lib/inner.js", () => { throw new Error("odd shape"); });
    console.log(require("./copy/lib/inner.js"));`;
  const { stdout, stderr } = await runModule(source, { cwd: project(copies("copy")) });
  expect([stdout, lines(stderr)]).toEqual(["copy\n", [expect.stringMatching(/inner\.js is not captured: odd shape$/)]]);
});

test("finds a copy whose source an asynchronous loader supplies, before it is used", async () => {
  const cwd = project({
    "copy/lib/inner.js": `module.exports = { name: require("./name.js") };`,
    "copy/lib/name.js": `module.exports = "copy";`,
    "app.cjs": `console.log("used", require("./copy/lib/inner.js").name);`,
    "hooks.mjs": `
      import { readFileSync } from "node:fs";
      export async function load(url, context, next) {
        const result = await next(url, context);
        return result.format === "commonjs" ? { ...result, source: readFileSync(new URL(url), "utf8") } : result;
      }`,
  });
  const source = `${PRELUDE}
    watchCopies("lib/inner.js", ({ name }) => console.log("found", name));
    Module.register("./hooks.mjs", import.meta.url);
    await import("./app.cjs");`;
  expect(lines((await runModule(source, { cwd })).stdout)).toEqual(["found copy", "used copy"]);
});

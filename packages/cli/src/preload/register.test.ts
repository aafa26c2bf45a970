import { join } from "node:path";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { jsonLines, project, run } from "../../../../test/support/process.ts";

it.each([
  ["cjs", "out.cjs"],
  ["esm", "out.mjs"],
])("works inside an application's %s bundle", async (format, outfile) => {
  const cwd = project({ "app.mjs": 'import "logweave/register"; console.warn("low on tea", { password: "a" });' });
  await build({
    entryPoints: [join(cwd, "app.mjs")],
    outfile: join(cwd, outfile),
    bundle: true,
    platform: "node",
    format,
    logLevel: "error",
  });
  const { stdout, stderr } = await run([outfile], { cwd, env: { LOGWEAVE_REDACT_COMMON: "1" } });
  expect(stderr).toBe("");
  expect(jsonLines(stdout)).toMatchObject([{ level: "WARNING", msg: "low on tea", password: "[redacted]" }]);
});

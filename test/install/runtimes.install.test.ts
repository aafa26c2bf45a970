import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { workbench } from "../support/install.ts";
import { jsonLines, root, run } from "../support/process.ts";

const bench = workbench();

it.each([
  ["bun", "1.5.0", []],
  ["deno", "2.9.6", ["run", "--allow-read", "--allow-write", "--allow-env"]],
])("core runs on %s %s", { timeout: 600_000 }, async (name, version, args) => {
  const cwd = bench.install(name, [`${name}@${version}`, bench.pack()["@logweave/core"]]);
  copyFileSync(join(root, "test/fixtures/portable.mjs"), join(cwd, "main.mjs"));
  const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const { stdout, stderr, status } = await run([...args, "main.mjs"], {
    cwd,
    env,
    program: join(cwd, "node_modules/.bin", name),
  });
  expect({ stderr, status }).toEqual({ stderr: "", status: 3 });
  const records = jsonLines(stdout);
  expect(records.slice(0, 5)).toMatchObject([
    { level: "FINE", logger: "shop.cart", msg: "2 items", id: 7 },
    { level: "SEVERE", err: { message: "outer", cause: { message: "inner" } } },
    { msg: "[1, 2].includes(2)" },
    { msg: "returned true" },
    { msg: "in the file", lines: 4 },
  ]);
  expect(records.slice(5).map(({ n }) => n)).toEqual(Array.from({ length: 5000 }, (_, n) => n));
});

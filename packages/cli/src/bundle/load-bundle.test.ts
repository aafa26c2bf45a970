import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { jsonLines, project, root, run } from "../../../../test/support/process.ts";

it.skipIf(process.platform === "win32")(
  "keeps compiled code in a private folder only, and runs without it",
  async () => {
    const cwd = project({ "app.cjs": "console.log('a')" });
    const folder = join(cwd, `logweave-${process.geteuid()}`);
    const starts = async (env = {}) => {
      const { stdout, stderr } = await run(["--import", "logweave/register", "app.cjs"], {
        cwd,
        env: { TMPDIR: cwd, NODE_DISABLE_COMPILE_CACHE: undefined, ...env },
      });
      expect([jsonLines(stdout).map(({ msg }) => msg), stderr]).toEqual([["a"], ""]);
    };
    await starts({ NODE_DISABLE_COMPILE_CACHE: "1" });
    expect(readdirSync(cwd)).toEqual(["app.cjs"]);
    await starts();
    const [compiled, ...others] = readdirSync(folder);
    expect([compiled, others]).toEqual([expect.stringContaining(process.version), []]);
    await starts();
    const path = join(folder, compiled);
    const good = readFileSync(path);
    const faults = {
      cut: () => writeFileSync(path, good.subarray(0, 4096)),
      damaged: () => writeFileSync(path, Buffer.from(good).fill(0xff, 100, 50_000)),
      "open to others": () => chmodSync(path, 0o666),
      link() {
        renameSync(path, join(cwd, "elsewhere"));
        symlinkSync(join(cwd, "elsewhere"), path);
      },
    };
    for (const [name, fault] of Object.entries(faults)) {
      fault();
      const before = statSync(path).ino;
      await starts();
      expect(statSync(path).ino, `a file that is ${name} is replaced`).not.toBe(before);
    }
    rmSync(path);
    mkdirSync(path);
    await starts();
    expect(readdirSync(folder)).toEqual([compiled]);
    chmodSync(folder, 0o777);
    rmSync(path, { recursive: true });
    await starts();
    expect(readdirSync(folder)).toEqual([]);
  },
);

it("shows each installed copy's own path in stack traces", async () => {
  const cwd = project({ "app.cjs": "console.log(new Error('here'))" });
  for (const copy of ["first", "second"]) {
    for (const part of ["bin", "dist", "package.json"]) {
      cpSync(join(root, "packages/cli", part), join(cwd, copy, part), { recursive: true });
    }
    const env = { TMPDIR: cwd, NODE_DISABLE_COMPILE_CACHE: undefined };
    const { stdout } = await run([`${copy}/bin/logweave.js`, "run", "app.cjs"], { cwd, env });
    expect(jsonLines(stdout)[0].err.stack).toContain(join(copy, "dist", "bundle.cjs"));
  }
});

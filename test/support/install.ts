import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { root } from "./process.ts";

/** Runs npm as a user would: without the settings of the npm script that runs the tests. */
export function npm(args: string, cwd: string): string {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  );
  return execSync(`npm ${args}`, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** A folder outside the repository for one test file, with the means to pack and to install into it. */
export function workbench() {
  const folder = mkdtempSync(join(tmpdir(), "logweave-install-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    /** The packages' tarballs, by name. */
    pack(): Record<string, string> {
      const packed = JSON.parse(npm(`pack --workspaces --json --pack-destination "${folder}"`, root));
      return Object.fromEntries(packed.map(({ name, filename }) => [name, join(folder, filename)]));
    },
    /** A new project with these installed. */
    install(name: string, specifiers: string[]): string {
      const cwd = join(folder, name);
      mkdirSync(cwd);
      writeFileSync(join(cwd, "package.json"), '{ "private": true }');
      npm(
        `install --no-audit --no-fund --prefer-offline ${specifiers.map((specifier) => `"${specifier}"`).join(" ")}`,
        cwd,
      );
      return cwd;
    },
  };
}

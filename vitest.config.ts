import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { packages } from "./scripts/packages.mjs";

// In the test process a sibling package is its source; child processes load the build.
const alias = packages.flatMap(({ path, manifest }) =>
  Object.keys(manifest.exports)
    .filter((subpath) => !subpath.endsWith(".json"))
    .map((subpath) => ({
      find: new RegExp(`^${manifest.name}${subpath.slice(1)}$`),
      replacement: join(path, "src", `${subpath === "." ? "index" : subpath.slice(2)}.ts`),
    })),
);

const browserTests = "**/*.browser.test.ts";
const installTests = "**/*.install.test.ts";
const project = (name: string, include: string, exclude: string[] = []) => ({
  extends: true as const,
  test: { name, include: [include], exclude: ["**/node_modules/**", ...exclude] },
});

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    silent: "passed-only",
    projects: [
      project("node", "**/*.test.ts", [browserTests, installTests]),
      project("browser", browserTests),
      project("install", installTests),
    ],
  },
});

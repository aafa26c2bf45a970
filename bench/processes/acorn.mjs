// acorn parsing its own source, as it is or with the Loggifier's default rules switched off.
// Usage: acorn.mjs FILE PARSES, where FILE holds the copy of acorn to run.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import "@logweave/core/runtime";
import { report } from "./timing.mjs";

const PARSES = Number(process.argv[3]);
const WARM_UP = (PARSES * 2) / 3;

const require = createRequire(import.meta.url);
const input = readFileSync(require.resolve("acorn"), "utf8");
const module = { exports: /** @type {typeof import("acorn")} */ ({}) };
compileFunction(readFileSync(process.argv[2], "utf8"), ["require", "module", "exports"])(
  require,
  module,
  module.exports,
);
const parse = () => module.exports.parse(input, { ecmaVersion: "latest" });

for (let count = 0; count < WARM_UP; count++) parse();
const begun = performance.now();
for (let count = 0; count < PARSES; count++) parse();
const value = (performance.now() - begun) / PARSES;
if (JSON.stringify(parse()) !== JSON.stringify(require("acorn").parse(input, { ecmaVersion: "latest" }))) {
  throw new Error("this copy of acorn gives another tree");
}
report({ value });

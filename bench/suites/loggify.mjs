import { readFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { loggify as rewrite } from "@logweave/loggify";
import { atMost, interleaved, ratio, runNode, script, shown, withFile } from "../harness.mjs";

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function loggify(plan) {
  const original = readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8");
  const rewritten = rewrite(original, { path: "node_modules/acorn/dist/acorn.js" });
  if (rewritten === undefined) throw new Error("acorn has no points");
  const { off, plain } = await interleaved(plan, ["off", "plain"], (copy) =>
    withFile((file, fd) => {
      writeSync(fd, copy === "off" ? rewritten.code : original);
      // With one thread, compiling and collecting are done when they are due, and not when a core happens to be free.
      return runNode(["--single-threaded", script("acorn"), file, String(Math.ceil(60 * plan.scale))]);
    }),
  );
  return {
    table: [
      ["ms a parse", `loggified, ${rewritten.points} points switched off`, "as it is", "ratio"],
      ["acorn", shown(off), shown(plain), ratio(off, plain).toFixed(2)],
    ],
    verdicts: [atMost("acorn with the default rules off", "time against plain acorn", ratio(off, plain), 1.25)],
  };
}

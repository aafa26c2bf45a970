import { writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect } from "vitest";
import { type Block, blocksOf, outputPattern, saveFile } from "./markdown.mjs";
import { root, run } from "./process.ts";

const OWN_PROGRAMS = join(root, "node_modules/.bin");
/** Starting npx takes longer than most examples do. The tests of the installed packages use the real one. */
const QUICK_NPX = 'npx() { "$@"; }\n';

export const isRunnable = ({ language, info }: Block) =>
  (language === "js" && !info.includes("file=")) || (language === "sh" && info === "run");

/** Runs a script in bash, with the programs of `bin` on the PATH. */
export function runShell(script: string, cwd: string, bin = OWN_PROGRAMS) {
  const env = {
    // With `yes` off, npx runs what is installed and fetches nothing.
    npm_config_yes: "false",
    npm_config_update_notifier: "false",
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
    TZ: "UTC",
  };
  return run(["-ec", bin === OWN_PROGRAMS ? QUICK_NPX + script : script], { cwd, env, program: "bash" });
}

/**
 * Runs a page's examples in a folder: each `js` block as a module and each `sh run` block in bash, unless `chosen` picks
 * others. A `text` block straight after one is its stdout, and a block marked `file=NAME` is saved for those that follow.
 */
export async function runExamples(markdown: string, cwd: string, bin = OWN_PROGRAMS, chosen = isRunnable) {
  const blocks = blocksOf(markdown);
  expect(blocks.filter(chosen)).not.toEqual([]);
  for (const [index, block] of blocks.entries()) {
    saveFile(block, cwd);
    if (!chosen(block)) continue;
    if (block.language === "js") writeFileSync(join(cwd, "example.mjs"), block.text);
    const result = await runShell(block.language === "js" ? "exec node example.mjs" : block.text, cwd, bin);
    expect(result.status, `${block.text}\n${result.stdout}${result.stderr}`).toBe(0);
    const pattern = outputPattern(blocks[index + 1]);
    if (pattern) expect(result.stdout, block.text).toMatch(pattern);
  }
}

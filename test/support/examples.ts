import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect } from "vitest";
import { root, run } from "./process.ts";

interface Block {
  language: string;
  info: string;
  text: string;
}

export function blocksOf(markdown: string): Block[] {
  return Array.from(markdown.matchAll(/^```(\w*)([^\n]*)\n(.*?)^```$/gms), ([, language, info, text]) => ({
    language,
    info: info.trim(),
    text,
  }));
}

export const isRunnable = ({ language, info }: Block) =>
  (language === "js" && !info.includes("file=")) || (language === "sh" && info === "run");

/** `…` stands for any text within a line, and a line of only `…` for any lines. */
function patternOf(expected: string): RegExp {
  const line = (text: string) =>
    text.trim() === "…"
      ? "(?:.*\\n)*?"
      : `${text
          .split("…")
          .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"))
          .join(".*")} *\\n`;
  return new RegExp(`^${expected.replace(/\n$/, "").split("\n").map(line).join("")}$`);
}

/**
 * Runs a page's examples in a folder: each `js` block as a module and each `sh run` block in bash. A `text` block
 * straight after one is its stdout, and a block marked `file=NAME` is saved for those that follow.
 */
export async function runExamples(markdown: string, cwd: string, bin = join(root, "node_modules/.bin")) {
  const blocks = blocksOf(markdown);
  // With `yes` off, npx runs what is installed and fetches nothing.
  const env = {
    npm_config_yes: "false",
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
    TZ: "UTC",
  };
  for (const [index, block] of blocks.entries()) {
    const file = /file=(\S+)/.exec(block.info)?.[1];
    if (file) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), block.text);
    }
    if (!isRunnable(block)) continue;
    if (block.language === "js") writeFileSync(join(cwd, "example.mjs"), block.text);
    const result = await (block.language === "js"
      ? run(["example.mjs"], { cwd, env })
      : run(["-ec", block.text], { cwd, env, program: "bash" }));
    expect(result.status, `${block.text}\n${result.stdout}${result.stderr}`).toBe(0);
    const next = blocks[index + 1];
    if (next?.language === "text" && next.info === "") expect(result.stdout, block.text).toMatch(patternOf(next.text));
  }
}

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { blocksOf, isRunnable, runExamples } from "./support/examples.ts";
import { project, root } from "./support/process.ts";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
  ...["packages", "examples"].flatMap((top) => readdirSync(join(root, top)).map((name) => `${top}/${name}/README.md`)),
].filter((page) => page.endsWith(".md") && existsSync(join(root, page)));

describe.each(pages)("%s", (page) => {
  const markdown = readFileSync(join(root, page), "utf8");

  it.runIf(blocksOf(markdown).some(isRunnable))("has examples that run as shown", () =>
    runExamples(markdown, project()),
  );

  it("links only to files that exist", () => {
    const prose = markdown.replace(/^```.*?^```$/gms, "").replace(/`[^`\n]*`/g, "");
    const links = Array.from(prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g), (match) => match[1]);
    expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
  });
});

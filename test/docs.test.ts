import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { isRunnable, runExamples } from "./support/examples.ts";
import { anchorsOf, blocksOf, linksOf } from "./support/markdown.mjs";
import { command, project, root, run } from "./support/process.ts";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
  ...["packages", "examples"].flatMap((top) => readdirSync(join(root, top)).map((name) => `${top}/${name}/README.md`)),
].filter((page) => page.endsWith(".md") && existsSync(join(root, page)));

const read = (page: string) => readFileSync(join(root, page), "utf8");

function leadsSomewhere(page: string, link: string): boolean {
  const [file, anchor] = link.split("#");
  const target = file === "" ? page : join(dirname(page), file);
  return existsSync(join(root, target)) && (anchor === undefined || anchorsOf(read(target)).includes(anchor));
}

describe.each(pages)("%s", (page) => {
  const markdown = read(page);

  it.runIf(blocksOf(markdown).some(isRunnable))("has examples that run as shown", () =>
    runExamples(markdown, project()),
  );

  it("links only to files and headings that exist", () => {
    expect(linksOf(markdown).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  });
});

describe("the help and the manual", () => {
  const helpOf = async (...args: string[]) => (await run([command, ...args])).stdout;
  /** Each flag with the name of its value, as in `--out FILE`. */
  const flagsIn = (text: string) => {
    const flags = text.replaceAll("\\|", "|").match(/--[a-z][a-z-]*( (\[\w+=\])?[A-Z][\w=|]*)?/g) ?? [];
    // One flag's description may name another, without its value.
    const isMention = (flag: string) => flags.some((other) => other.startsWith(`${flag} `));
    return [...new Set(flags)].filter((flag) => !/^--(help|version)$/.test(flag) && !isMention(flag)).sort();
  };
  const linesLike = (pattern: RegExp, text: string) => text.match(pattern)?.join("\n") ?? "";
  const optionTable = /^\| Option .*\n.*\n\| `--.*\n(\|.*\n)*/gm;

  it.each([
    ["run", "command.md", optionTable],
    ["show", "show.md", optionTable],
    ["loggify", "loggify.md", optionTable],
    ["dump", "command.md", /`logweave dump .*?`/g],
    ["level", "command.md", /`logweave level .*?`/g],
  ])("list the same flags for %s", async (name, page, listing) => {
    const help = await helpOf("help", name);
    expect(help).toContain(`Usage: logweave ${name}`);
    expect(flagsIn(linesLike(listing, read(`docs/${page}`)))).toEqual(flagsIn(linesLike(/^ {2}-.*?(?= {2})/gm, help)));
  });

  it("list the same commands", async () => {
    const inManual = new Set(read("docs/command.md").match(/(?<=^\| `logweave )\w+/gm));
    expect((await helpOf("--help")).match(/(?<=^ {2})\w+/gm)).toEqual([...inManual]);
  });
});

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { packages } from "../scripts/packages.mjs";
import { command, root, run } from "./support/process.ts";

const read = (page: string) => readFileSync(join(root, page), "utf8");
const prose = (page: string) => read(page).replace(/^```.*?^```$/gms, "");
/** The links that are not to the web. */
const linksOf = (page: string) =>
  Array.from(
    prose(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
    ([, file, anchor]) => ({ file, anchor }),
  );
/** As GitHub makes them from the headings. */
const anchorsOf = (page: string) =>
  Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const manual = readdirSync(join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const readmes = packages.map(({ folder }) => `packages/${folder}/README.md`);

it("links only to headings that exist", () => {
  const broken = ["README.md", "CONTRIBUTING.md", ...manual, ...readmes].flatMap((page) =>
    linksOf(page)
      .filter(({ file, anchor }) => anchor && !anchorsOf(file ? posix.join(page, "..", file) : page).includes(anchor))
      .map(({ file, anchor }) => `${page}: ${file}#${anchor}`),
  );
  expect(broken).toEqual([]);
});

it("lists every page of the manual in the README", () => {
  expect(linksOf("README.md").map(({ file }) => file)).toEqual(expect.arrayContaining(manual));
});

it.each(packages)("$folder's README links only into its tarball, and names only pages that exist", (target) => {
  const page = `packages/${target.folder}/README.md`;
  // npm adds the first three to whatever `files` lists.
  const packed = ["README.md", "LICENSE", "package.json", ...JSON.parse(read(`${page}/../package.json`)).files];
  const outside = linksOf(page).filter(({ file }) => file && !packed.includes(posix.normalize(file).split("/")[0]));
  expect(outside).toEqual([]);
  const named = read(page).match(/\bdocs\/[\w-]+\.md/g) ?? [];
  expect(named.filter((file) => !existsSync(join(root, file)))).toEqual([]);
});

it.each([
  ["run", "docs/command.md"],
  ["show", "docs/show.md"],
  ["dump", "docs/flight-recorder.md"],
  ["loggify", "docs/loggify.md"],
])("has every flag of logweave %s in %s", async (name, page) => {
  const flagsIn = (text: string) => text.match(/--[a-z][a-z-]*/g) ?? [];
  const flags = flagsIn((await run([command, name, "--help"])).stdout);
  expect(flags).toContain("--help");
  expect([...flagsIn(read(page)), "--help", "--version"]).toEqual(expect.arrayContaining(flags));
});

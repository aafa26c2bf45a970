import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { packages } from "../scripts/packages.mjs";
import { linksOf } from "./support/markdown.mjs";
import { root } from "./support/process.ts";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const filesLinkedBy = (markdown: string) => linksOf(markdown).flatMap((link) => link.split("#")[0] || []);

it("lists every page of the manual in the README", () => {
  const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  expect(filesLinkedBy(read(root, "README.md"))).toEqual(expect.arrayContaining(pages.map((name) => `docs/${name}`)));
});

it.each(packages)("$folder's README links only into its tarball, and names only pages that exist", ({ path }) => {
  const readme = read(path, "README.md");
  // npm adds the first three to whatever `files` lists.
  const packed = ["README.md", "LICENSE", "package.json", ...JSON.parse(read(path, "package.json")).files];
  expect(filesLinkedBy(readme).filter((file) => !packed.includes(posix.normalize(file).split("/")[0]))).toEqual([]);
  const named = readme.match(/\bdocs\/[\w-]+\.md/g) ?? [];
  expect(named.filter((file) => !existsSync(join(root, file)))).toEqual([]);
});

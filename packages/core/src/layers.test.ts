import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";

/** Core's folders from the top down. docs/architecture.md draws the same order. */
const LAYERS = [
  "testing",
  "bridge",
  "decorators",
  "runtime",
  "manager",
  "config",
  "logger",
  "handlers",
  "formatters",
  "tree",
  "sinks",
  "redaction",
  "json",
  "render",
  "output",
  "delivery",
  "patterns",
  "values",
  "record",
  "files",
  "options",
  "process",
  "text",
];

const source = import.meta.dirname;
const folders = readdirSync(source, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

it("gives every folder a layer", () => {
  expect(folders.toSorted()).toEqual(LAYERS.toSorted());
});

it.each(folders)("%s imports only from the folders below it", (folder) => {
  const below = LAYERS.slice(LAYERS.indexOf(folder) + 1);
  const upward = readdirSync(join(source, folder))
    .filter((file) => !file.endsWith(".test.ts"))
    .flatMap((file) => {
      const imports = readFileSync(join(source, folder, file), "utf8").matchAll(/(?:from |import\()"\.\.\/([^/"]+)/g);
      return Array.from(imports, ([, target]) => target)
        .filter((target) => !below.includes(target))
        .map((target) => `${file} imports ${target}`);
    });
  expect(upward).toEqual([]);
});

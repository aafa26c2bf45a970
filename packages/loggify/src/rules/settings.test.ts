import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { project, root } from "../../../../test/support/process.ts";
import { loggifyFiles } from "../files.ts";
import { loggify, registerLoggifier } from "../index.ts";
import { loggifyPlugin } from "../plugin.ts";
import { ACTIONS } from "./point.ts";
import { type LoggifyOptions, policyOf } from "./settings.ts";

const settingsOf = (options: LoggifyOptions) => policyOf(options, "test").settings;
const section = { rules: ["ENTRY=INFO:class == 'café'"], selectors: ["src"] };
const text = JSON.stringify({ loggify: section });

test.each(
  Object.entries({
    "with a BOM": `\ufeff${text}`,
    "in UTF-16LE": Buffer.from(`\ufeff${text}`, "utf16le"),
    "in UTF-16BE": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "in UTF-16 without a mark": Buffer.from(text, "utf16le"),
  }),
)("a configuration is read %s, however it is named", (_, content) => {
  const folder = project({ "logweave.json": content });
  const url = pathToFileURL(join(folder, "logweave.json"));
  for (const options of [
    { root: folder },
    { config: join(folder, "logweave.json") },
    { config: url },
    { config: url.href },
  ]) {
    expect(settingsOf(options)).toMatchObject(section);
  }
});

test("beside a properties file, the rules are those of logweave.json", () => {
  const folder = project({ "logweave.json": text, "a.properties": ".level=FINE" });
  expect(settingsOf({ root: folder, config: join(folder, "a.properties") })).toMatchObject(section);
  expect(settingsOf({ root: folder, config: false }).rules).toEqual([]);
});

test.each([
  [
    '{ "loggify": { "rule": [] } }',
    /a\.json:1: loggify\.rule: unknown key; expected one of rules, selectors; did you mean rules\?$/,
  ],
  ['{ "loggify": { "rules": [\n"X=FINE"] } }', /a\.json:2: loggify\.rules\[0\]: Bad rule `X=FINE` at column 1/],
  ['{ "loggify": { "selectors": ["a", "("] } }', /a\.json:1: loggify\.selectors\[1\]: Bad selector/],
  ['{\n"loggify": { "rules": ["ALL=FINE" "ALL=OFF"] } }', /a\.json:2: loggify\.rules/],
])("the mistake in %j is named with its line", (content, error) => {
  expect(() => registerLoggifier({ config: join(project({ "a.json": content }), "a.json") })).toThrow(error);
});

test.each([
  [{ rules: "ALL=FINE" }, "rules must be an array of strings"],
  [{ levelCalculator: "FINE" }, "levelCalculator must be a function"],
  [{ config: { loggify: section } }, "config must be the path or URL of a file"],
  [{ config: "absent.json" }, /absent\.json: .*no such file/],
  ["ALL=FINE", "registerLoggifier needs an object of options"],
])("the options %j are refused with their cause", (options, error) => {
  expect(() => registerLoggifier(options as never)).toThrow(error);
});

test("every tool refuses an option that it does not have", async () => {
  const options = { rule: ["ALL=FINE"] } as object;
  expect(() => registerLoggifier(options)).toThrow('registerLoggifier has no option "rule": it takes rules, selectors');
  expect(() => loggifyPlugin.rollup(options)).toThrow('loggifyPlugin has no option "rule"');
  expect(() => loggify("1", { path: "a.js", ...options })).toThrow('loggify has no option "rule"');
  await expect(loggifyFiles([project()], options)).rejects.toThrow('loggifyFiles has no option "rule"');
});

test("the schema's examples are valid, and show every action", () => {
  const schema = JSON.parse(readFileSync(join(root, "packages/core/configuration.schema.json"), "utf8"));
  const { rules, selectors } = schema.properties.loggify.properties;
  const { layers } = policyOf(
    { rules: rules.items.examples, selectors: selectors.items.examples, config: false },
    "test",
  );
  const named = layers.rules.flatMap(({ actions }) => (actions.size < ACTIONS.length ? [...actions] : []));
  expect(new Set(named)).toEqual(new Set(ACTIONS));
});

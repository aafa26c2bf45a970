import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { packages } from "../../scripts/packages.mjs";
import { runExamples } from "../support/examples.ts";
import { workbench } from "../support/install.ts";
import { jsonLines, root, run, runModule } from "../support/process.ts";

const bench = workbench();
const tool = (name: string, args: string[], cwd = root) =>
  run(args, { cwd, program: join(root, "node_modules/.bin", name) });
const entries = packages
  .filter(({ folder }) => folder !== "cli")
  .flatMap(({ manifest }) => Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1)))
  .filter((entry) => !entry.endsWith(".json"));

function installed(cwd: string): string[] {
  const paths = Object.keys(JSON.parse(readFileSync(join(cwd, "node_modules/.package-lock.json"), "utf8")).packages);
  return paths.map((path) => path.replace(/.*node_modules\//, "")).sort();
}

let tarballs: Record<string, string>;
beforeAll(() => {
  tarballs = bench.pack();
});

describe.each(["tarballs", "git"])("installed from %s", (route) => {
  let cwd: string;
  beforeAll(() => {
    const ours = route === "git" ? [`git+${pathToFileURL(root)}`] : Object.values(tarballs);
    cwd = bench.install(route, [...ours, "pino@10", "debug@4", "@types/node@20"]);
  }, 600_000);

  it("runs an application", async () => {
    writeFileSync(join(cwd, "app.js"), `require("pino")().info("a"); require("debug")("db")("b"); console.log("c");`);
    const { stdout } = await run(["run", "--level", "db=FINE", "app.js"], {
      cwd,
      program: join(cwd, "node_modules/.bin/logweave"),
    });
    expect(jsonLines(stdout).map(({ source, msg }) => `${source} ${msg}`)).toEqual(["pino a", "debug b", "console c"]);
  });

  it("gives the same exports to import and to require", async () => {
    const source = `
      import { createRequire } from "node:module";
      for (const entry of ${JSON.stringify(entries)}) {
        const [imported, required] = [await import(entry), createRequire(import.meta.url)(entry)];
        const names = Object.keys(imported);
        if (names.length > 0 && names.every((name) => imported[name] === required[name])) console.log(entry);
      }`;
    expect(await runModule(source, { cwd })).toMatchObject({ stdout: `${entries.join("\n")}\n`, stderr: "" });
  });

  it("type-checks a consumer, as ESM and as CommonJS", async () => {
    const source = readFileSync(join(root, "test/fixtures/consumer.ts"));
    const files = ["consumer.mts", "consumer.cts"];
    for (const file of files) writeFileSync(join(cwd, file), source);
    const options = "--noEmit --strict --module nodenext --target es2022 --types node".split(" ");
    expect(await tool("tsc", [...options, ...files], cwd)).toMatchObject({ stdout: "", status: 0 });
  });

  it("leaves out OpenTelemetry and the bridged libraries, and says how to get the former", async () => {
    expect(installed(cwd).filter((name) => /^(@opentelemetry|winston$|log4js$)/.test(name))).toEqual([]);
    writeFileSync(join(cwd, "empty.js"), "");
    const program = join(cwd, "node_modules/.bin/logweave");
    const result = await run(["run", "--otlp", "http://127.0.0.1:1", "empty.js"], { cwd, program });
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/npm install .*@opentelemetry\/sdk-logs/),
    });
  });

  it("runs the README's examples", () =>
    runExamples(readFileSync(join(root, "README.md"), "utf8"), cwd, join(cwd, "node_modules/.bin")));
});

it("core installs alone, and two copies of it share one tree", async () => {
  const cwd = bench.install("core", [tarballs["@logweave/core"]]);
  expect(installed(cwd)).toEqual(["@logweave/core"]);
  cpSync(join(cwd, "node_modules/@logweave/core"), join(cwd, "node_modules/other"), { recursive: true });
  const source = `
    import * as one from "@logweave/core";
    import * as two from "other";
    one.Logger.getLogger("").addHandler(two.consoleSink(new two.JsonRenderer()));
    two.Logger.getLogger("a").setLevel(two.Level.FINE);
    two.withContext({ id: 1 }, () => one.Logger.getLogger("a.b").fine("x", { same: one.Logger === two.Logger }));
    two.Logger.getLogger("a").log(one.message("y"));`;
  expect(jsonLines((await runModule(source, { cwd })).stdout)).toMatchObject([
    { level: "FINE", logger: "a.b", msg: "x", id: 1, same: false },
    { level: "INFO", logger: "a", msg: "y" },
  ]);
});

it("a bridge brings core and the parser, and nothing else", () => {
  const names = Object.keys(tarballs).filter((name) => /\/(core|parse|bridge-.*)$/.test(name));
  expect(
    installed(
      bench.install(
        "bridges",
        names.map((name) => tarballs[name]),
      ),
    ),
  ).toEqual(names.sort());
});

it.each(packages.map(({ manifest, path }) => [manifest.name, path]))(
  "%s is clean for publint and attw",
  async (name, path) => {
    expect(["README.md", "LICENSE"].filter((file) => !existsSync(join(path, file)))).toEqual([]);
    expect(await tool("publint", ["--strict", tarballs[name]])).toMatchObject({ status: 0 });
    expect(await tool("attw", [tarballs[name]])).toMatchObject({ status: 0 });
  },
);

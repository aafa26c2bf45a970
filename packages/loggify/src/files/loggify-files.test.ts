import { chmodSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import AdmZip from "adm-zip";
import { extract, pack } from "tar-stream";
import { describe, expect, test } from "vitest";
import { project, run } from "../../../../test/support/process.ts";
import { type FilesOptions, loggifyFiles } from "../files.ts";

const SCRIPT = "function f() {}\n";
const MARK = "$$loggified";
const posix = process.platform !== "win32";

function setUp(files: Record<string, string | Uint8Array>) {
  const root = project(files);
  return {
    root,
    read: (name: string) => readFileSync(join(root, name)),
    text: (name: string) => readFileSync(join(root, name), "utf8"),
    list: (folder = "") =>
      readdirSync(join(root, folder), { recursive: true })
        .map((name) => String(name).replaceAll("\\", "/"))
        .sort(),
    loggify: (inputs: string[], options: FilesOptions = {}) =>
      loggifyFiles(
        inputs.map((input) => join(root, input)),
        { root, ...options, out: options.out && join(root, options.out) },
      ),
  };
}

function zip(files: Record<string, string | Buffer>): Buffer {
  const archive = new AdmZip(undefined, { noSort: true });
  for (const [name, content] of Object.entries(files)) archive.addFile(name, Buffer.from(content), "", 0o755);
  return archive.toBuffer();
}

async function tgz(members: [header: Parameters<ReturnType<typeof pack>["entry"]>[0], content?: string | Buffer][]) {
  const writer = pack();
  for (const [header, content] of members) writer.entry(header, content ?? "");
  writer.finalize();
  return gzipSync(await buffer(writer));
}

async function untgz(data: Buffer) {
  const [reader, members] = [extract(), []] as [ReturnType<typeof extract>, Record<string, unknown>[]];
  reader.end(gunzipSync(data));
  for await (const entry of reader) members.push({ ...entry.header, content: await buffer(entry) });
  return members;
}

test("a folder is loggified in place, once, and originals are kept on request", async () => {
  const untouched = { "src/a.d.ts": "declare const a: 1", "src/b.txt": SCRIPT, "src/node_modules/m/c.js": SCRIPT };
  const { loggify, text, list } = setUp({ "src/a.js": SCRIPT, "src/x/b.tsx": SCRIPT, ...untouched });
  expect(await loggify(["src"], { keep: true })).toEqual({ loggified: 2, points: 8, already: 0, failures: [] });
  const first = text("src/a.js");
  expect(first).toContain('"src.a.f"');
  expect(await loggify(["src"], { keep: true, rules: ["ALL=FINE"] })).toMatchObject({ loggified: 0, already: 2 });
  expect([text("src/a.js"), text("src/.a.js.orig"), text("src/x/.b.tsx.orig")]).toEqual([first, SCRIPT, SCRIPT]);
  expect(Object.keys(untouched).map(text)).toEqual(Object.values(untouched));
  expect(list().filter((name) => name.endsWith(".tmp"))).toEqual([]);
  expect(await loggify(["src/node_modules/m"])).toMatchObject({ loggified: 1 });
});

test("an output gets all files, loggified or not, even if it lies in the input", async () => {
  const { loggify, text, list } = setUp({
    "src/a.js": SCRIPT,
    "src/a.test.js": SCRIPT,
    "src/d/e.txt": "e",
    "b.js": SCRIPT,
  });
  for (const _ of [1, 2]) await loggify(["src"], { out: "src/out", selectors: ["~*.test.js"] });
  expect(list("src/out")).toEqual(["a.js", "a.test.js", "d", "d/e.txt"]);
  expect(["src/a.js", "src/out/a.test.js", "src/out/a.js"].map(text)).toEqual([
    SCRIPT,
    SCRIPT,
    expect.stringContaining(MARK),
  ]);
  await loggify(["b.js", "src/d"], { out: "both" });
  expect(list("both")).toEqual(["b.js", "d", "d/e.txt"]);
  await expect(loggify(["src/a.js", "src/out/a.js"], { out: "x" })).rejects.toThrow("have the same output");
});

test.runIf(posix)("modes are kept, and links are copied but not followed", async () => {
  const { root, loggify, text } = setUp({ "src/a.js": SCRIPT, "outside/b.js": SCRIPT });
  chmodSync(join(root, "src/a.js"), 0o751);
  symlinkSync("../outside", join(root, "src/folder"));
  symlinkSync("../outside/b.js", join(root, "src/b.js"));
  await loggify(["src"], { out: "out" });
  await loggify(["src"]);
  expect(["src", "out"].map((folder) => statSync(join(root, folder, "a.js")).mode & 0o777)).toEqual([0o751, 0o751]);
  expect([text("outside/b.js"), readlinkSync(join(root, "out/folder"))]).toEqual([SCRIPT, "../outside"]);
});

test("a file that does not parse, or is not UTF-8, is named and left whole", async () => {
  const latin = Buffer.from("f('\xe9')", "latin1");
  const { loggify, read } = setUp({
    "a.js": "f(",
    "b.js": latin,
    "c.js": SCRIPT,
    "d.zip": "no zip",
    "e.tgz": "no tgz",
  });
  const { loggified, failures } = await loggify(["."]);
  expect(failures.map(({ file }) => file.split(/[\\/]/).at(-1))).toEqual(["a.js", "b.js", "d.zip", "e.tgz"]);
  expect([loggified, String(read("a.js")), read("b.js")]).toEqual([1, "f(", latin]);
});

test("files run as the kind of module that they were, in a cycle too, and CommonJS keeps its export names", async () => {
  const { root, loggify } = setUp({
    "package.json": '{ "type": "module" }',
    "x.js":
      'import "./y.js"; export { f } from "./a.js"; import "./plain.js"; import * as b from "./old/b.js"; console.log(Object.keys(b).filter((k) => k.length == 1).join())',
    "y.js": 'import { f } from "./x.js"; console.log(f(1));',
    "a.js": 'import "./x.js"; export function f(n) { return n + 1 }',
    "plain.js": "console.log(typeof require)",
    "old/package.json": "{}",
    "old/b.js": `"use strict"; function __exportStar(m) { Object.assign(exports, m) } const m = { x: 1 };
      exports.a = exports["b"] = 1; module.exports.c = 1; __exportStar(require("./c.js"), exports);
      Object.defineProperty(exports, "d", { enumerable: true, get: function () { return m.x; } });
      Object.defineProperty(exports, "e", { value: 1 + 1 });
      var _h = require("./h.js");
      Object.keys(_h).forEach(function (key) { if (key === "default" || key === "__esModule") return; exports[key] = _h[key]; });`,
    "old/c.js": 'module.exports = require("./d.js")',
    "old/d.js": "const f = 1, n = 2; module.exports = { f, g: n }",
    "old/h.js": "exports.h = 1",
  });
  const before = await run(["x.js"], { cwd: root });
  expect(before.stdout).toBe("2\nundefined\na,b,c,d,e,f,g,h\n");
  expect(await loggify(["."], { rules: ["ALL=FINE"] })).toMatchObject({ loggified: 8 });
  expect(await run(["x.js"], { cwd: root })).toEqual(before);
});

describe("archives", () => {
  test("nested ones are loggified, and keep their order, modes, times and links", async () => {
    const mtime = new Date(1e12);
    const long = `package/${"ü".repeat(120)}/a.js`;
    const inner = await tgz([
      [{ name: "package/package.json" }, '{ "type": "module" }'],
      [{ name: long, mode: 0o750, mtime }, SCRIPT],
      [{ name: "package/link.js", type: "symlink", linkname: "/etc/a.js" }],
      [{ name: "package/deep.zip" }, zip({ "d.js": SCRIPT })],
    ]);
    const { loggify, read } = setUp({
      "app.zip": zip({ "z.js": SCRIPT, "bad.js": "f(", "in.tgz": inner, "a.txt": "a" }),
    });
    const summary = await loggify(["app.zip"]);
    expect(summary).toMatchObject({ loggified: 3, failures: [{ file: expect.stringMatching(/app\.zip!bad\.js$/) }] });
    const outer = new AdmZip(read("app.zip"), { noSort: true });
    expect(
      outer.getEntries().map(({ entryName, attr }) => `${entryName} ${((attr >>> 16) & 0o777).toString(8)}`),
    ).toEqual(["z.js 755", "bad.js 755", "in.tgz 755", "a.txt 755"]);
    expect(["z.js", "bad.js", "a.txt"].map((name) => outer.readAsText(name))).toEqual([
      expect.stringContaining('require("@logweave/core/runtime")'),
      "f(",
      "a",
    ]);
    const [, script, link, deep] = await untgz(outer.readFile("in.tgz") as Buffer);
    expect([script, link]).toMatchObject([
      { name: long, mode: 0o750, mtime },
      { type: "symlink", linkname: "/etc/a.js" },
    ]);
    expect(String(script?.content)).toMatch(/^import\{connect/);
    expect(new AdmZip(deep?.content as Buffer).readAsText("d.js")).toContain('"d.f"');
    const once = read("app.zip");
    await loggify(["app.zip"]);
    expect(read("app.zip")).toEqual(once);
  });

  test("a selector reaches inside with !", async () => {
    const { loggify } = setUp({ "lib/a.zip": zip({ "x/aTest.js": SCRIPT, "x/b.js": SCRIPT }), "cTest.js": SCRIPT });
    expect(await loggify(["."], { selectors: ["**.zip!**Test*.js"] })).toMatchObject({ loggified: 1 });
  });

  test("an entry's name never becomes a path", async () => {
    const { loggify, list, read } = setUp({ "in/a.tgz": await tgz([[{ name: "../../up.js" }, SCRIPT]]) });
    await loggify(["in"], { out: "out/here" });
    expect(list()).toEqual(["in", "in/a.tgz", "out", "out/here", "out/here/a.tgz"]);
    expect(await untgz(read("out/here/a.tgz"))).toMatchObject([{ name: "../../up.js" }]);
  });

  test("one that is too deep or too large is left whole", async () => {
    let deep = zip({ "a.js": SCRIPT });
    for (let level = 0; level < 8; level++) deep = zip({ "a.js": SCRIPT, "in.zip": deep });
    const large = zip({ "a.js": SCRIPT });
    // The size that the central directory states.
    large.writeUInt32LE(2 ** 30, large.indexOf("PK\x01\x02") + 24);
    const { loggify, read } = setUp({ "deep.zip": deep, "large.zip": large });
    const reasons = ["holds archives nested more than 8 deep", "holds more than 512 MB"];
    expect(await loggify(["."])).toMatchObject({ loggified: 0, failures: reasons.map((reason) => ({ reason })) });
    expect([read("deep.zip"), read("large.zip")]).toEqual([deep, large]);
  });
});

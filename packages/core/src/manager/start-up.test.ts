import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lines, project, root, runModule } from "../../../../test/support/process.ts";

const LIBRARY = `import { Logger } from "@logweave/core";
  const log = Logger.getLogger("shop.cart");
  log.fine("detail");
  log.info("news");`;
const PRINTING = `import { Handler } from "@logweave/core";
  export class Printing extends Handler { publish(record) { console.log(record.content); } }`;
const FILE = "handlers=java.util.logging.FileHandler\njava.util.logging.FileHandler.pattern=app.log\n";

test("LOGWEAVE_CONFIG works with core alone, and does not keep the process alive", async () => {
  const cwd = project({
    "etc/log.properties": "handlers=./printing.mjs#Printing\nshop.level=FINE",
    "etc/printing.mjs": PRINTING,
  });
  const result = await runModule(LIBRARY, { cwd, env: { LOGWEAVE_CONFIG: "etc/log.properties" } });
  expect(result).toMatchObject({ stdout: "detail\nnews\n", stderr: "", status: 0 });
});

test("new layers keep the module's configuration, and its handlers are flushed at exit", async () => {
  const cwd = project({
    "a.mjs": 'export default { handlers: ["./held.mjs"] };',
    "held.mjs":
      "const held = []; export default { log: (r) => held.push(r.content), flush: () => console.log(...held) };",
  });
  const source = `import { configure } from "@logweave/core";
    configure(undefined, { overrides: { level: "FINE" } }); ${LIBRARY} process.exit();`;
  expect((await runModule(source, { cwd, env: { LOGWEAVE_CONFIG_MODULE: "a.mjs" } })).stdout).toBe("detail news\n");
});

test("importing core reads nothing", async () => {
  const cwd = project({ "a.properties": FILE });
  await runModule('import "@logweave/core";', { cwd, env: { LOGWEAVE_CONFIG: "a.properties" } });
  expect(existsSync(join(cwd, "app.log"))).toBe(false);
});

test("a file that the application applies itself is not applied twice", async () => {
  const rotating = "java.util.logging.FileHandler.append=false\njava.util.logging.FileHandler.count=5";
  const cwd = project({ "a.properties": FILE + rotating });
  const source = 'import { LogManager, configure } from "@logweave/core"; configure("a.properties");';
  await runModule(source, { cwd, env: { LOGWEAVE_CONFIG: "a.properties" } });
  expect(readdirSync(cwd).filter((name) => name.startsWith("app"))).toEqual(["app.log.0"]);
});

test.each([
  ["LOGWEAVE_CONFIG", "none.json", "none.json: cannot be read: there is no such file"],
  ["LOGWEAVE_CONFIG", "bad.json", "bad.json:2: level: Bad level"],
  ["LOGWEAVE_CONFIG", "bad.properties", 'bad.properties:1: handlers: Can\'t load log handler "no.Such"'],
  ["LOGWEAVE_CONFIG", "throws.mjs", "LOGWEAVE_CONFIG_MODULE"],
  ["LOGWEAVE_CONFIG_MODULE", "throws.mjs", "broken"],
  ["LOGWEAVE_CONFIG_MODULE", "waits.mjs", "top-level await"],
  ["LOGWEAVE_MANAGER", "empty.mjs", "must export a subclass of LogManager"],
])("a bad %s, %s, is reported and loses no record", async (variable, value, complaint) => {
  const cwd = project({
    "bad.json": '{\n"level": "LOUD" }',
    "bad.properties": "handlers=no.Such",
    "throws.mjs": 'throw new Error("broken");',
    "waits.mjs": "await 0;",
    "empty.mjs": "",
  });
  const { stderr, status } = await runModule(LIBRARY, { cwd, env: { [variable]: value } });
  expect([status, lines(stderr)]).toEqual([0, [expect.stringContaining(complaint), expect.stringContaining("news")]]);
});

const CONFIGURATION = '{ level: "FINE", handlers: [{ log: (record) => console.log(record.content) }] }';

test.each([
  ["exports a configuration", "a.mjs", `export default ${CONFIGURATION};`],
  ["is CommonJS", "a.cjs", `module.exports = ${CONFIGURATION};`],
  ["configures as it loads", "a.mjs", `import { configure } from "@logweave/core"; configure(${CONFIGURATION});`],
  [
    "exports a class",
    "a.mjs",
    `import { configure } from "@logweave/core"; export default class { constructor() { configure(${CONFIGURATION}); } }`,
  ],
])("a configuration module that %s takes the file's place", async (_, name, source) => {
  const env = { LOGWEAVE_CONFIG_MODULE: name, LOGWEAVE_CONFIG: "unread.json" };
  const result = await runModule(LIBRARY, { cwd: project({ [name]: source }), env });
  expect(result).toMatchObject({ stdout: "detail\nnews\n", stderr: "" });
});

test("LOGWEAVE_MANAGER's subclass becomes the manager, reads the configuration and is given the loggers", async () => {
  const manager = `import { LogManager } from "@logweave/core";
    export default class Own extends LogManager {
      readConfiguration() { super.readConfiguration("handlers=./printing.mjs#Printing\\n"); }
      addLogger(logger) { console.log("added", logger.getName()); return super.addLogger(logger); }
    }`;
  const cwd = project({ "manager.mjs": manager, "printing.mjs": PRINTING });
  const source = `${LIBRARY} console.log((await import("@logweave/core")).LogManager.getLogManager().constructor.name);`;
  const { stdout } = await runModule(source, { cwd, env: { LOGWEAVE_MANAGER: "./manager.mjs" } });
  expect(lines(stdout)).toEqual(["added global", "added shop.cart", "news", "Own"]);
});

test("two copies of core share the manager, the configuration and the lock", async () => {
  const cwd = project({ "copy/package.json": '{ "type": "module" }' });
  cpSync(join(root, "packages/core/dist"), join(cwd, "copy"), {
    recursive: true,
    filter: (path) => !/\.(ts|\d+)$/.test(path),
  });
  const source = `import * as one from "@logweave/core";
    import * as two from "./copy/index.js";
    one.configure({ loggers: { a: "FINE" }, handlers: [{ log: (record) => console.log("one", record.content) }] });
    two.Logger.getLogger("a.b").fine("x");
    two.configure({ handlers: [{ log: (record) => console.log("two", record.content) }] });
    one.Logger.getLogger("a.b").fine("y");
    one.Logger.getLogger("a.b").info("z");
    console.log(one.LogManager.getLogManager() === two.LogManager.getLogManager());
    two.LogManager.getLogManager().lock();
    try { one.configure({}); } catch (error) { console.log(error.name); }`;
  expect(lines((await runModule(source, { cwd })).stdout)).toEqual(["one x", "two z", "true", "SecurityError"]);
});

// What programs and files from the first release rely on, beyond the names in api.test.ts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { command, jsonLines, project, root, run, runModule } from "./support/process.ts";

const IMPORTS = `import { configure, consoleSink, JsonRenderer, Logger, LogRecord } from "@logweave/core";
  const json = consoleSink(new JsonRenderer());`;

it("runs a file that the first release loggified", async () => {
  const cwd = project({ "price.cjs": readFileSync(join(root, "test/fixtures/first-release/loggified.txt")) });
  const { stdout } = await run([command, "run", "price.cjs"], { cwd });
  expect(jsonLines(stdout).map(({ msg }) => msg)).toEqual([
    "(price.cjs:1) ENTRY  args=()",
    "(price.cjs:1) ENTRY  args=(price=4, count=3)",
    "(price.cjs:2) RETURN 12",
    "(price.cjs:4) RETURN",
  ]);
});

it("opens a configuration whose rules of redaction only look like something else, or never match", async () => {
  const redact = { keys: ["/(/", "password"], patterns: ["\\p{Digit}{16}", "\\p{L}\\-x", "/api/sms", "/?token/"] };
  const { stdout, stderr } = await runModule(`${IMPORTS}
    configure({ handlers: [json], redact: ${JSON.stringify(redact)} });
    Logger.getLogger("a").info("GET /api/sms /token/", { password: "secret" });`);
  expect(jsonLines(stdout)).toMatchObject([{ msg: "GET [redacted] [redacted]", password: "[redacted]" }]);
  expect(stderr).toContain("matches only its own letters in the pattern \\p{Digit}{16}");
});

it("lets a subclass of JsonRenderer have options and methods of its own", async () => {
  const { stdout } = await runModule(`${IMPORTS}
    class Own extends JsonRenderer {
      writeRecord() {}
      renderBytes() { return true; }
    }
    consoleSink(new Own({ prefix: "x" })).log(new LogRecord("INFO", "m"));`);
  expect(jsonLines(stdout)).toMatchObject([{ msg: "m" }]);
});

// The first release's code is not in the repository, so these tests do to the shared state what it does.
describe("beside a copy of the first release", () => {
  it("the operator's redaction outlasts that copy's configure()", async () => {
    const source = `${IMPORTS}
      const [tree, { layers }] = [Symbol.for("logweave.tree"), Symbol.for("logweave.configuration")].map((key) => globalThis[key]);
      const options = layers.overrides.redact.flatMap(({ options }) => Object.keys(options));
      tree.batch(() => (tree.transform = (record) => record.with({ content: "its own rule" })));
      Logger.getLogger("a").info("m", { password: "secret", options });`;
    const { stdout } = await run([command, "run", "--redact-common", "app.mjs"], {
      cwd: project({ "app.mjs": source }),
    });
    expect(jsonLines(stdout)).toMatchObject([
      { msg: "its own rule", password: "[redacted]", options: ["keys", "paths", "patterns", "censor"] },
    ]);
  });

  it("our hooks serve its bindings, which have fewer methods and options", async () => {
    const { stdout, stderr } = await runModule(`${IMPORTS}
      import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
      import { levelMap } from "@logweave/core/bridge";
      consoleBinder().bind();
      stdioBinder().bind();
      const levels = levelMap("old", { log: "INFO", stdout: "INFO" });
      for (const [source, options] of [["console", levels], ["stdio", { encoding: "utf8", levels }]]) {
        const { inlets, listeners } = globalThis[Symbol.for("logweave.bridges")].get(source);
        inlets.push({ options, emit: (level, content) => json.log(new LogRecord(level, content, { source })) });
        for (const listener of listeners) listener();
      }
      console.log("a", { b: 1 });
      process.stdout.write("c\\n");`);
    expect(stderr).toBe("");
    expect(jsonLines(stdout)).toMatchObject([
      { source: "console", msg: "a { b: 1 }" },
      { source: "stdio", msg: "c" },
    ]);
  });
});

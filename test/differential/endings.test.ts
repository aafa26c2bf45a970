import { describe, expect, it } from "vitest";
import { expectNoWorse } from "./harness.ts";

describe("a crash ends as it does without logweave, with one redacted record", () => {
  it.each([
    ["from a listener of uncaught errors", `process.on("uncaughtException", fail); throw new Error("first");`],
    [
      "from a domain's listener",
      `require("domain").create().on("error", fail).run(() => { throw new Error("first"); });`,
    ],
    ["after all listeners were removed", "process.removeAllListeners(); fail();"],
    ["while process.exit is a stub", "process.exit = () => {}; setInterval(() => {}, 1000); fail();"],
    ["whose exit listener sets the status", `process.on("exit", () => { process.exitCode = 5; }); fail();`],
  ])("%s", async (_, source) => {
    const fail = `function fail() {
      throw Object.assign(new Error(["event", "1"].join("-")), { token: ["hush", "1"].join("-") });
    }`;
    const files = { "app.cjs": `${fail}\n${source}` };
    const { plain, woven, records } = await expectNoWorse({ files, options: ["--redact-common"] });
    expect(plain.stderr).toContain("hush-1");
    expect(woven.stdout + woven.stderr).not.toContain("hush-1");
    expect(records.filter(({ level }) => level === "FATAL")).toMatchObject([{ err: { message: "event-1" } }]);
  });
});

it("a listener that a monitor adds keeps the process running", async () => {
  const app = `process.on("uncaughtExceptionMonitor", () => process.on("uncaughtException", () => {}));
    setImmediate(() => console.log("event-1")); throw new Error("first");`;
  expect((await expectNoWorse({ files: { "app.cjs": app } })).woven.status).toBe(0);
});

it("process.exit() loses nothing after all listeners were removed", async () => {
  const app = `process.removeAllListeners(); for (let n = 0; n < 200; n++) console.log("event-" + n); process.exit(3);`;
  await expectNoWorse({ files: { "app.cjs": app } });
});

describe("a warning", () => {
  it("is heard by a hook on the console, and makes one record unless it is disabled", async () => {
    const app = `const received = require("./received.cjs"), { error } = console;
      console.error = (text) => { received(text.replace(/:\\d+/, "")); error(text); };
      received(process.listeners("warning").map(({ name }) => name));
      process.emitWarning("event-1", { detail: "more" }); process.emitWarning("secret-1", { code: "OFF" });`;
    const { records, woven } = await expectNoWorse({
      files: { "app.cjs": app },
      nodeOptions: ["--disable-warning=OFF"],
    });
    expect(records).toMatchObject([{ level: "WARNING", logger: "process", msg: "Warning: event-1", detail: "more" }]);
    expect(woven.stderr).toBe("");
  });

  it.each([[["--no-warnings"]], [[]]])(
    "reaches an earlier listener with the name of Node's, given %j",
    async (options) => {
      const files = {
        "app.cjs": `process.emitWarning("event-1");`,
        "pre.cjs": `process.prependListener("warning", function onWarning({ message }) { require("./received.cjs")(message); });`,
      };
      await expectNoWorse({ files, nodeOptions: [...options, "--require", "./pre.cjs"] });
    },
  );
});

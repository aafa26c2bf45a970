import { expect, it } from "vitest";
import { lines } from "../support/process.ts";
import { awkwardValues } from "./awkward-values.ts";
import { expectNoWorse, runBoth } from "./harness.ts";

// The oldest debug uses functions that newer versions of Node warn about.
const env = { DEBUG: "app:*,-app:off", NODE_OPTIONS: "--no-deprecation" };
const app = (source: string) => ({
  "app.cjs": `const received = require("./received.cjs");\nconst debug = require("debug");\n${source}`,
});

const RANDOM_INSTANCES = `
  const { format } = require("node:util");
  const mask = (text) => text.replace(/secret-\\d+/g, "***");
  const { formatArgs } = debug;
  const masking = function (args) {
    args.splice(0, args.length, mask(format(...args)).replaceAll("%", "%%"), "");
    formatArgs.call(this, args);
  };
  for (let id = 0; id < 150; id++) {
    debug.formatArgs = pick(formatArgs, formatArgs, masking);
    const log = debug(pick("app:cart", "app:db:pool", "app:off"));
    log.useColors = pick(false, false, true);
    log.log = pick(undefined, undefined, console.log, (...args) => console.error(mask(format(...args))), (...args) => {
      received(id, args.length);
      process.stdout.write(format(...args) + "\\n");
    });
    for (let call = 0; call < 4; call++) {
      const event = ["event", id, call].join("-");
      const args = pick(
        () => [event],
        () => [event, awkward(), awkward()],
        () => [event + pick(" %o", " %O", " %s", " %j", " %d%%"), awkward()],
        () => [awkwardError(), event],
        () => [event + " %s", awkwardError()],
        () => [{ event, value: awkward() }],
      )();
      try {
        log(...args);
      } catch (error) {
        // Plain debug throws for %j of a BigInt. Not throwing is no worse.
        if (!/BigInt/.test(error.message)) received(id, "threw", error.message);
      }
    }
  }`;

it.each(["debug-oldest", "debug2", "debug3", "debug"].map((name, seed) => [name, seed + 1] as const))(
  "random instances of %s behave as they do plain",
  async (name, seed) => {
    const source = `${awkwardValues(seed)} const debug = require("${name}"); ${RANDOM_INSTANCES}`;
    const { records } = await expectNoWorse({ files: { "app.cjs": source }, env });
    expect(records.filter(({ level, source }) => level !== "FINE" || source !== "debug")).toEqual([]);
    expect(records.length).toBeGreaterThan(200);
  },
);

const FAILED_REQUEST = `
  const server = require("node:http").createServer((_, res) => res.writeHead(403).end());
  server.listen(0, "127.0.0.1", async () => {
    const options = { proxy: false, headers: { authorization: "Bearer secret-1", connection: "close" } };
    const e = await require("axios").get("http://127.0.0.1:" + server.address().port, options).catch((e) => e);
    e.note = { id: 7 };
    debug("app:api")(e);
    debug("app:api")("event-1 %s", e);
    debug("app:api")(new Error("event-2", { cause: new Error("middle", { cause: e }) }));
    server.close();
  });`;

it("an error keeps its listed properties, and the others are withheld unless --whole is given", async () => {
  const { records, woven } = await expectNoWorse({ files: app(FAILED_REQUEST), env });
  const err = { name: "AxiosError", status: 403, code: "ERR_BAD_REQUEST", config: "[withheld]", note: "[withheld]" };
  expect(records).toMatchObject([{ err }, { err }, { err: { cause: { cause: err } } }]);
  expect(lines(woven.stderr)).toEqual([expect.stringContaining("--whole")]);
  const whole = await runBoth({ files: app(FAILED_REQUEST), env, options: ["--whole"] });
  expect(whole.records[0].err).toMatchObject({ note: { id: 7 }, config: { type: "AxiosRequest" } });
  expect([whole.woven.stderr, whole.woven.stdout.includes("secret-1")]).toEqual(["", false]);
});

it("redacts values before they become text, and gives the application's own log the text as it was", async () => {
  const files = {
    ...app(`
      const own = Object.assign(debug("app:own"), { log: (text) => received(text.replace(/^\\S+ /, "")) });
      for (const log of [debug("app:stock"), own]) {
        log("%o", { pin: 987654, token: "987654\\nmore", user: { card: 987654, id: 1 } });
        log("%O and %j", { token: Buffer.from([0x98, 0x76, 0x54]) }, { pin: 987654 });
        log({ pin: 987654 }, { pin: 987654 });
        log("pin: %o", 987654);
      }`),
    "rules.json": JSON.stringify({ redact: { keys: ["pin", "token"], paths: ["user.card"] } }),
  };
  const { records } = await expectNoWorse({ files, env, options: ["--config", "rules.json"] });
  expect(records.map(({ msg }) => msg.includes("[redacted]") && !/98 ?76|more/.test(msg))).toEqual(Array(8).fill(true));
});

it("a hook on stderr goes on hearing debug, and its masking holds", async () => {
  const { records } = await expectNoWorse({
    files: app(`
      const { write } = process.stderr;
      process.stderr.write = (text) => (received(text), write.call(process.stderr, text.replace("secret-1", "***")));
      debug("app:a")("event-1 %d", 1);
      debug("app:a")("event-2 secret-1");`),
    env,
  });
  expect(records).toMatchObject([
    { source: "debug", logger: "app.a", msg: "event-1 1" },
    { source: "debug", logger: "app.a", msg: "event-2 ***" },
  ]);
});

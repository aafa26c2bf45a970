import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { jsonLines, lines, project, run, runModule } from "../../../../test/support/process.ts";
import { bound, boundToTree, memory, prelude, setLevel, VERSIONS } from "../../test/support.ts";

const messages = (text: string) => jsonLines(text).map(({ msg }) => msg);

describe.each(VERSIONS)("$name", ({ name, pino }) => {
  test("a file goes on unchanged, unless the binder is exclusive", () => {
    const path = join(project(), "own.log");
    const logger = pino({ timestamp: false }, pino.destination({ dest: path, sync: true }));
    logger.info({ a: 1 }, "same");
    const shared = bound();
    logger.info({ a: 1 }, "same");
    const exclusive = bound({ exclusive: true });
    logger.info("taken");
    const [unbound, ...rest] = lines(readFileSync(path, "utf8"));
    expect([rest, shared.messages(), exclusive.messages()]).toEqual([[unbound], ["same"], ["taken"]]);
  });

  test("a multistream keeps its levels, dedupe and metadata, and gives one record", () => {
    const sink = boundToTree();
    const [warnings, errors] = [memory(), { ...memory(), [Symbol.for("pino.metadata")]: true, lastMsg: "" }];
    const streams = pino.multistream([{ stream: process.stdout }, { level: "warn", stream: warnings }], {
      dedupe: true,
    });
    const logger = pino({ name: "multi", level: "trace" }, streams);
    streams.add({ level: "error", stream: errors });
    for (const label of ["debug", "info", "warn", "error"] as const) logger[label](label);
    setLevel("multi", "FINE");
    logger.debug("driven");
    expect(sink.messages()).toEqual(["info", "warn", "error", "driven"]);
    expect([warnings.messages(), errors.messages(), errors.lastMsg]).toEqual([["warn"], ["error"], "error"]);
  });

  test("every way to stdout or stderr is replaced, also with stdio bound first", async () => {
    const { stdout, stderr } = await runModule(`${prelude(name)}
      import { stdioBinder } from "@logweave/bridge-stdio";
      import pretty from "pino-pretty";
      import { PassThrough } from "node:stream";
      const early = pino();
      stdioBinder().bind();
      pinoBinder().bind();
      const through = new PassThrough();
      through.pipe(process.stdout);
      const loggers = [
        early, pino(), pino(pino.destination(2)), pino(process.stderr), pino(through), pino(pretty()),
        pino({}, { write: (line) => console.log(line.trim()) }),
        pino({ transport: { target: "pino-pretty" } }),
        pino({ transport: { target: "pino/file", options: { destination: 2 } } }),
        pino(pino.transport({ targets: [{ target: "pino-pretty" }, { target: "pino/file" }] })),
      ];
      loggers.forEach((logger, n) => logger.info({ n }, "hello"));
    `);
    expect(stderr).toBe("");
    expect(jsonLines(stdout).map(({ source, msg, n }) => [source, msg, n])).toEqual(
      Array.from({ length: 10 }, (_, n) => ["pino", "hello", n]),
    );
  });

  test.skipIf(process.platform !== "linux")(
    "a path that leads to stdout is replaced, also while it opens",
    async () => {
      const source = `${prelude(name)}
      import { createWriteStream, symlinkSync } from "node:fs";
      pinoBinder().bind();
      symlinkSync("/dev/stdout", "link.log");
      const loggers = [
        pino("/dev/fd/1"), pino(pino.destination({ dest: "link.log", sync: true })), pino(createWriteStream("/proc/self/fd/1")),
        pino({ transport: { target: "pino/file", options: { destination: "/dev/fd/1" } } }),
      ];
      for (const logger of [...loggers, ...loggers]) logger.info("once");`;
      // A child's stdout is a socket, which cannot be opened by its path. A pipe can.
      const options = { cwd: project({ "app.mjs": source }), program: "sh" };
      const { stdout, stderr } = await run(["-c", '"$0" app.mjs | cat', process.execPath], options);
      expect([jsonLines(stdout).map(({ source }) => source), stderr]).toEqual([Array(8).fill("pino"), ""]);
    },
  );

  test("of a transport's targets the file goes on, and printing comes back at unbind", async () => {
    const cwd = project();
    const { stdout, stderr } = await runModule(
      `${prelude(name)}
      const binding = pinoBinder().bind();
      const logger = pino({ level: "trace", transport: { targets: [
        { target: "pino-pretty", level: "debug", options: { colorize: false } },
        { target: "pino/file", level: "warn", options: { destination: "own.log" } },
      ] } });
      for (const label of ["trace", "debug", "warn"]) logger[label](label);
      binding.unbind();
      json.flush();
      logger.info("free");
      logger.error("both");
    `,
      { cwd },
    );
    const [first, second, ...printed] = lines(stdout);
    expect([stderr, messages(`${first}\n${second}`)]).toEqual(["", ["debug", "warn"]]);
    expect(printed).toEqual([expect.stringMatching(/INFO.*: free$/), expect.stringMatching(/ERROR.*: both$/)]);
    expect(messages(readFileSync(join(cwd, "own.log"), "utf8"))).toEqual(["warn", "both"]);
  });

  test("what a destination masks or omits does not come back", async () => {
    const cwd = project({
      "mask.cjs": `module.exports = () => new (require("node:stream").Transform)({
        transform: (chunk, _, done) => done(null, String(chunk).replaceAll("secret", "***")) });`,
    });
    const { stdout, stderr } = await runModule(
      `${prelude(name)}
      import pretty from "pino-pretty";
      import mask from "./mask.cjs";
      pinoBinder().bind();
      const transform = mask();
      transform.pipe(process.stdout);
      const loggers = {
        pretty: pino(pretty({ ignore: "user.key" })),
        prettifier: pino(pretty({ customPrettifiers: { user: ({ id }) => "id " + id } })),
        transport: pino({ transport: { target: "pino-pretty", options: { ignore: "pid,user.key" } } }),
        custom: pino({}, { write: (line) => process.stdout.write(line.replace("secret", "***")) }),
        text: pino({}, { write: (line) => console.error("[" + JSON.parse(line).msg + "]") }),
        filtered: pino(pretty({ minimumLevel: "error" })),
        transform: pino(transform),
        pipeline: pino({ transport: { pipeline: [{ target: "./mask.cjs" }, { target: "pino/file" }] } }),
      };
      for (const [name, logger] of Object.entries(loggers)) logger.info({ user: { id: 7, key: "secret" } }, name);
    `,
      { cwd },
    );
    const seen = Object.fromEntries(jsonLines(stdout).map(({ msg, source, user }) => [msg, [source, user]]));
    expect(seen).toEqual({
      pretty: ["pino", { id: 7 }],
      prettifier: ["pino", "id 7"],
      transport: ["pino", { id: 7 }],
      custom: ["pino", { id: 7, key: "***" }],
      "[text]": ["pino", undefined],
      transform: [undefined, { id: 7, key: "***" }],
      pipeline: [undefined, { id: 7, key: "***" }],
    });
    expect(lines(stderr)).toEqual([expect.stringContaining("a pino logger is not captured")]);
  });
});

test("pino-pretty's own layout costs no field, and no part of an error", async () => {
  const { stdout } = await runModule(`${prelude()}
    import pretty from "pino-pretty";
    pinoBinder().bind();
    const err = Object.assign(new Error('a "b"\\nc', { cause: new Error("d") }), { code: "E1" });
    const fields = { err, path: "C:\\\\tmp", text: "x\\ny", none: null, empty: "", list: [[], {}, 0, false], deep: { a: {} } };
    for (const logger of [pino(), pino(pretty({ colorize: true })), pino(pretty({ singleLine: true }))]) {
      logger.child({ id: 1 }).error(fields, "two\\nlines");
    }
  `);
  const [plain, ...pretty] = jsonLines(stdout).map((line) => ({ ...line, time: 0 }));
  expect(pretty).toEqual([plain, plain]);
});

test("a transport started before bind() goes on, and exclusive stops it", async () => {
  const { stdout } = await runModule(`${prelude()}
    const logger = pino({ transport: { target: "pino/file" } });
    pinoBinder().bind();
    logger.info("shared");
    pinoBinder(null, null, { exclusive: true }).bind();
    logger.info("exclusive");
  `);
  const seen = jsonLines(stdout).map(({ source, msg }) => `${msg} ${source ?? "own"}`);
  expect(seen.sort()).toEqual(["exclusive pino", "shared own", "shared pino"]);
});

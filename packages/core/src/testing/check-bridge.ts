import { JsonRenderer } from "../json/json-renderer.ts";
import { Level } from "../record/level.ts";
import type { BridgeSubject } from "./bridge-subject.ts";
import { BridgeTrial, turns } from "./bridge-trial.ts";
import { checkRules, expectSame, mark, type Rules } from "./conformance.ts";

const SECRET = "kit-secret";

const RULES: Rules<BridgeTrial> = {
  async "no cooperation"(trial) {
    const earlier = trial.library();
    trial.bind();
    earlier("earlier");
    trial.library({ name: `${trial.prefix}:later` })("later");
    expectSame("loggers made before and after bind()", [...new Set(await trial.recorded())], ["earlier", "later"]);
  },

  async "exactly once, in order"(trial) {
    trial.bind();
    const log = trial.library();
    const labels = Array.from({ length: 50 }, (_, index) => String(index));
    for (const label of labels) log(label);
    expectSame("records", await trial.recorded(), labels);
    expectSame("lines that the library printed as well", await trial.printed(), []);

    let calls = 0;
    trial.bind(undefined, { log: () => void (calls++ < 10 && log("inner")) });
    log("outer");
    await turns();
    expectSame("records when the sink itself logs through the library", calls, 1);
  },

  async whole(trial) {
    trial.bind();
    const log = trial.library();
    const message = `${mark("text")} {0} it's "é" ☃`;
    for (const level of trial.levels) log("", { level, message });
    await turns();
    const name = trial.has("names") ? `${trial.prefix}.part` : undefined;
    const seen = trial.sink.records.map((r) => [
      r.level?.name,
      name && r.loggerName,
      r.source,
      r.content,
      r.parameters,
    ]);
    const wanted = trial.levels.map((level) => [level.name, name, trial.subject.source, message, undefined]);
    expectSame("level, name, source, content and parameters", seen, wanted);

    const fields = trial.has("fields") ? { count: 2, nested: { list: ["a"] } } : undefined;
    const error = Object.assign(new TypeError("outer", { cause: new Error("the root cause") }), { code: "E_KIT" });
    log("details", { fields, error: trial.has("errors") ? error : undefined });
    await turns();
    const record = trial.sink.records.at(-1);
    if (fields) expectSame("fields", { count: record?.fields?.count, nested: record?.fields?.nested }, fields);
    if (!trial.has("errors")) return;
    const thrown = record?.thrown as typeof error | undefined;
    const text = new JsonRenderer().render(thrown);
    const frame = error.stack?.split("\n")[1] ?? "";
    expectSame(
      "the error's name, message, stack, own property and cause",
      [
        thrown?.name,
        thrown?.message?.startsWith("outer"),
        thrown?.stack?.includes(frame),
        thrown?.code,
        text.includes("the root cause"),
      ],
      ["TypeError", true, true, "E_KIT", true],
    );
  },

  async "no leak"(trial) {
    const leaked = (): boolean =>
      trial.sink.records.some((record) => new JsonRenderer().render({ ...record }).includes(SECRET));
    const destination = (line: string): void => {
      masks = true;
      process.stdout.write(`${line.trimEnd().replaceAll(SECRET, "***")}\n`);
    };
    // A subject that ignores `destination` is found out before binding, and is not held to it.
    let masks = false;
    const masking = trial.library({ destination });
    masking("unbound");
    await trial.printed();
    trial.bind();
    if (masks) {
      masking("", {
        message: `${mark("paid")} by ${SECRET}`,
        fields: trial.has("fields") ? { card: SECRET } : undefined,
      });
      await turns();
      expectSame("a value that the destination masks reached the sink", leaked(), false);
      expectSame("records of a line that the destination masks", await trial.recorded(), ["paid"]);
      expectSame("lines that the destination printed as well", await trial.printed(), []);
    }
    if (!trial.has("redaction")) return;
    trial.library({ redact: "password" })("login", { fields: { password: SECRET } });
    await turns();
    expectSame("a redacted value reached the sink", leaked(), false);
  },

  async undoable(trial) {
    const log = trial.library();
    for (const order of ["first", "last"]) {
      const bindings = [trial.bind(), trial.bind()];
      log("twice");
      expectSame("records when bound twice", await trial.recorded(), ["twice"]);
      if (order === "last") bindings.reverse();
      bindings[0]?.unbind();
      bindings[0]?.unbind();
      log("once");
      expectSame(`records after the ${order} of two bindings was undone`, await trial.recorded(), ["once"]);
      bindings[1]?.unbind();
      await trial.printed();
      log("free");
      expectSame("records after unbind()", await trial.recorded(), []);
      expectSame("the library's own output after unbind()", await trial.printed(), ["free"]);
    }
  },

  async "one tree"(trial) {
    const named = trial.has("names");
    const own = trial.logger(named ? `${trial.prefix}.part` : trial.subject.source);
    const ancestor = named ? trial.logger(trial.prefix) : own;
    const root = trial.logger("");
    own.addHandler(trial.sink);
    own.setUseParentHandlers(false);
    root.setLevel(null);
    const above = Level.parse(trial.lowest.value + 1);
    const expectHeard = async (when: string, log: (label: string) => void, heard: boolean): Promise<void> => {
      log("heard");
      expectSame(`records ${when}`, await trial.recorded(), heard ? ["heard"] : []);
    };

    const open = trial.library();
    const floored = trial.bind(above, null);
    await expectHeard("below the binder's level", open, false);
    floored.unbind();
    trial.bind(undefined, null);
    await expectHeard("on the logger of their name, with no level set", open, true);
    root.setLevel(above);
    await expectHeard("below the root's level", open, trial.subject.ignoresRootLevel === true);
    root.setLevel(Level.ALL);
    own.setLevel(above);
    await expectHeard("below the level set on their name", open, false);
    own.setLevel(null);
    if (!trial.has("threshold")) return;
    const quiet = trial.library({ threshold: trial.levels[1] ?? Level.OFF });
    await expectHeard("below the library's threshold, with the root at ALL", quiet, false);
    ancestor.setLevel(trial.lowest);
    await expectHeard("below the library's threshold, but within a level set in the tree", quiet, true);
    ancestor.setLevel(null);
    await expectHeard("below the library's threshold, once that level is removed", quiet, false);
  },
};

/**
 * Checks a bridge against the six rules, in this process. Rejects with a ConformanceError that names the broken ones.
 * It watches stdout and changes levels while it runs, so run one check at a time.
 */
export async function checkBridge(subject: BridgeSubject): Promise<void> {
  const { source, binder, createLogger } = subject ?? {};
  if (typeof source !== "string" || typeof binder !== "function" || typeof createLogger !== "function") {
    throw new TypeError("checkBridge needs { source, binder(level, sink), createLogger(setup) }");
  }
  return checkRules(RULES, async (check) => {
    const trial = new BridgeTrial(subject);
    try {
      await check(trial);
    } finally {
      await trial.end();
    }
  });
}

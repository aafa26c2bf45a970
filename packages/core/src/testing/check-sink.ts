import { isSink, type Sink } from "../delivery/sink.ts";
import { Level } from "../record/level.ts";
import { LogRecord, message, type RecordOptions } from "../record/log-record.ts";
import { checkRules, expectSame, Misuse, mark, marksIn, type Rules } from "./conformance.ts";

/** A sink under test, and a way to see what came out of it. */
export interface SinkSubject {
  readonly sink: Sink;
  /** All that has reached the destination so far, as text. Left out for a sink that keeps nothing. */
  output?(): string | Promise<string>;
}

const record = (label: string | number, options?: RecordOptions, level = Level.INFO): LogRecord =>
  new LogRecord(level, mark(label), { loggerName: "kit", ...options });

async function expectOutput({ output }: SinkSubject, what: string, labels: string[]): Promise<void> {
  if (output) expectSame(what, marksIn(await output()), labels);
}

function awkwardValues(): Record<string, unknown> {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const fail = (): never => {
    throw new Error("a value that cannot be read");
  };
  return {
    cycle,
    revoked: revoked.proxy,
    getter: Object.defineProperty({}, "broken", { enumerable: true, get: fail }),
    text: { toString: fail, toJSON: fail },
    big: 2n ** 70n,
    symbol: Symbol("s"),
    bare: Object.create(null),
  };
}

const RULES: Rules<SinkSubject> = {
  async "exactly once, in order"(subject) {
    const levels = [Level.INFO, Level.SEVERE, Level.WARNING];
    const labels = Array.from({ length: 60 }, (_, index) => String(index));
    for (const [index, label] of labels.entries()) subject.sink.log(record(label, {}, levels[index % levels.length]));
    await subject.sink.flush?.();
    await expectOutput(subject, "after flush()", labels);
  },

  async whole(subject) {
    subject.sink.log(record("message", { fields: { key: mark("field") }, thrown: new Error(mark("error")) }));
    subject.sink.log(message(mark("bare")));
    await subject.sink.flush?.();
    if (!subject.output) return;
    const found = marksIn(await subject.output());
    const missing = ["message", "field", "error", "bare"].filter((label) => !found.includes(label));
    expectSame("parts missing from the output", missing, []);
  },

  async "never throws"(subject) {
    const values = Object.entries(awkwardValues());
    for (const [label, value] of values) subject.sink.log(record(label, { fields: { value }, thrown: value }));
    for (const [, value] of values) subject.sink.log(new LogRecord(Level.INFO, value));
    subject.sink.log(record("after"));
    await subject.sink.flush?.();
    await expectOutput(subject, "records with awkward values", [...values.map(([label]) => label), "after"]);
  },

  async "changes nothing"({ sink }) {
    const make = () => ({ password: "a", nested: { token: "b", list: [1] } });
    const fields = make();
    const thrown = Object.assign(new Error("c"), make());
    const before = [thrown.stack, Object.entries(thrown).join()];
    sink.log(record("same", { fields, thrown }));
    await sink.flush?.();
    expectSame("the caller's fields", fields, make());
    expectSame("the caller's error", [thrown.stack, Object.entries(thrown).join()], before);
  },

  async "closes cleanly"(subject) {
    subject.sink.log(record("last"));
    await (subject.sink.close ?? subject.sink.flush)?.call(subject.sink);
    await expectOutput(subject, "after close()", ["last"]);
    await subject.sink.flush?.();
    await subject.sink.close?.();
    await expectOutput(subject, "after a second close()", ["last"]);
  },
};

/**
 * Checks a sink against the rules that all sinks keep, with a new one from `create` for each rule.
 * Rejects with a ConformanceError that names the broken ones.
 */
export async function checkSink(create: () => SinkSubject | Promise<SinkSubject>): Promise<void> {
  return checkRules(RULES, async (check) => {
    const subject = typeof create === "function" ? await create() : undefined;
    if (!subject || !isSink(subject.sink)) throw new Misuse("checkSink needs a function that gives { sink, output }");
    const output = async (): Promise<string> => {
      const text = await subject.output?.();
      if (typeof text !== "string") throw new Misuse("checkSink needs output() to give a string");
      return text;
    };
    try {
      await check({ sink: subject.sink, output: subject.output && output });
    } finally {
      await subject.sink.close?.();
    }
  });
}

import { describe, expect, it } from "vitest";
import { JsonRenderer, type LogRecord, type Sink, wrap, writerSink } from "../index.ts";
import { type ConformanceError, checkSink } from "../testing.ts";

function subject(change: (sound: Sink) => Sink) {
  return () => {
    const written: string[] = [];
    const sound = writerSink({ write: (text) => written.push(text) }, new JsonRenderer());
    return { sink: change(sound), output: () => written.join("") };
  };
}

const broken: Record<string, (sound: Sink) => Sink> = {
  "exactly once, in order": (sound) =>
    wrap(sound, (record) => (record.level?.name === "SEVERE" ? undefined : sound.log(record))),
  whole: (sound) => wrap(sound, (record) => sound.log(record.with({ thrown: undefined }))),
  "never throws": (sound) =>
    wrap(sound, (record) => sound.log(record.with({ fields: JSON.parse(JSON.stringify(record.fields ?? {})) }))),
  "changes nothing": (sound) =>
    wrap(sound, (record) => {
      if (record.fields) Reflect.deleteProperty(record.fields, "password");
      sound.log(record);
    }),
  "closes cleanly": (sound) => {
    const held: LogRecord[] = [];
    return { log: (record) => held.push(record), flush: () => held.splice(0).forEach(sound.log), close() {} };
  },
};

describe("checkSink", () => {
  it("accepts a sound sink", async () => {
    await expect(checkSink(subject((sound) => sound))).resolves.toBeUndefined();
  });

  const sink = { log() {} };
  it.each([[sink], [{ sink }], [() => sink], [() => ({ sink, output: () => [] })]])(
    "blames no rule for a wrong call: %#",
    async (create) => {
      await expect(checkSink(create as never)).rejects.toThrow(/^checkSink needs/);
    },
  );

  it.each(Object.entries(broken))(
    "names the rule %j, and no other, for a sink that breaks it",
    async (rule, change) => {
      const error = (await checkSink(subject(change)).catch((thrown) => thrown)) as ConformanceError;
      expect(error.violations.map((violation) => violation.rule)).toEqual([rule]);
      expect(error.message).toContain(`Broken rule "${rule}"`);
    },
  );
});

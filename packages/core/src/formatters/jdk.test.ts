import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { jdkAnswers } from "../../../../test/support/fresh-core.ts";
import { LogRecord } from "../record/log-record.ts";
import { SimpleFormatter } from "./simple-formatter.ts";
import { XMLFormatter } from "./xml-formatter.ts";

vi.mock("../process/faults.ts", async (original) => ({ ...(await original<object>()), warn: vi.fn() }));
beforeAll(() => void vi.stubEnv("TZ", "UTC"));
afterAll(() => void vi.unstubAllEnvs());

interface Recorded {
  millis: number;
  level: string;
  logger: string | null;
  sourceClass: string | null;
  sourceMethod: string | null;
  message: string | null;
  sequence?: number;
  thread?: number;
  params?: unknown[] | null;
}

function parameter(value: unknown): unknown {
  const { long, double } = Object(value) as { long?: string; double?: string };
  return long !== undefined ? BigInt(long) : double !== undefined ? Number(double) : value;
}

function recordOf(recorded: Recorded): LogRecord {
  return new LogRecord(recorded.level, recorded.message, {
    millis: recorded.millis,
    loggerName: recorded.logger ?? undefined,
    sourceClass: recorded.sourceClass ?? undefined,
    sourceMethod: recorded.sourceMethod ?? undefined,
    sequenceNumber: recorded.sequence,
    threadId: recorded.thread,
    parameters: recorded.params?.map(parameter),
  });
}

test("formatMessage gives the JDK's answers", () => {
  const cases = jdkAnswers<{ text: string | null; pattern: string | null; params: unknown[] | null }>("message-format");
  expect(cases).toHaveLength(722);
  const formatter = new SimpleFormatter();
  for (const { id, pattern, params, text } of cases) {
    const record = new LogRecord("INFO", pattern, { parameters: params?.map(parameter) });
    expect.soft(formatter.formatMessage(record), `${id}: ${pattern}`).toBe(text);
  }
});

test("SimpleFormatter gives the JDK's answers", () => {
  const cases = jdkAnswers<{ text: string | null; format: string | null; record: Recorded }>("simple-formatter");
  expect(cases).toHaveLength(464);
  for (const { id, format, record, text } of cases) {
    expect.soft(new SimpleFormatter(format).format(recordOf(record)), `${id}: ${format}`).toBe(text);
  }
});

test("XMLFormatter gives the JDK's answers, with control characters spelled out", () => {
  const cases = jdkAnswers<{ text: string | null; record: Recorded; head: string; tail: string }>("xml-formatter");
  expect(cases).toHaveLength(30);
  const formatter = new XMLFormatter();
  for (const { id, record, head, text, tail } of cases) {
    const answer = [formatter.getHead(), formatter.format(recordOf(record)), formatter.getTail()];
    expect.soft(answer, id).toEqual([head, text?.replaceAll("\x1b", "\\x1b"), tail]);
  }
});

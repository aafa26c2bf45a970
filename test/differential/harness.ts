import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect } from "vitest";
import { command, lines, project, type Result, run } from "../support/process.ts";

/** The ways to put logweave in front of a program: `logweave run app`, `logweave run node app`, and `node --import`. */
export type Mode = "script" | "command" | "preload";
export const MODES: readonly Mode[] = ["script", "command", "preload"];

/**
 * A program to run twice. It marks each event with a word such as `event-1`, and each value that it expects to stay
 * hidden with a word such as `secret-1`. It passes all that its own destinations receive to `require("./received.cjs")`.
 */
export interface Program {
  /** By name. The first is the one that runs. */
  files: Record<string, string>;
  mode?: Mode;
  /** Options of `logweave run`. The preload takes them from `env` instead. */
  options?: string[];
  /** Options of Node itself. */
  nodeOptions?: string[];
  env?: Record<string, string>;
  input?: string;
  /** Removes what differs between any two runs, beyond the times, process ids and folders that are always removed. */
  steady?: (text: string) => string;
}

/** All that can be seen of one run. */
export interface Observation extends Result {
  /** The text of each file that the program wrote. */
  files: Record<string, string>;
  /** One entry for each call of `received`. */
  received: string[];
}

export interface Comparison {
  plain: Observation;
  woven: Observation;
  /** The JSON lines that the run under logweave wrote to stdout. */
  // biome-ignore lint/suspicious/noExplicitAny: whatever JSON holds
  records: any[];
}

const RECEIVED = `
  const { appendFileSync } = require("node:fs");
  const { inspect } = require("node:util");
  module.exports = (...values) =>
    appendFileSync(__dirname + "/received.txt", JSON.stringify(inspect(values, { depth: 8, breakLength: Infinity })) + "\\n");`;

/** Runs the program plain and under logweave, each in a folder of its own. */
export async function runBoth(program: Program): Promise<Comparison> {
  const [entry] = Object.keys(program.files);
  const { mode = "script", options = [], nodeOptions = [] } = program;
  const woven = {
    script: [...nodeOptions, command, "run", ...options, entry],
    command: [command, "run", ...options, process.execPath, ...nodeOptions, entry],
    preload: [...nodeOptions, "--import", "logweave/register", entry],
  }[mode];
  const [plain, other] = await Promise.all([observe(program, [...nodeOptions, entry]), observe(program, woven)]);
  return { plain, woven: other, records: lines(other.stdout).flatMap(parsed) };
}

/**
 * Runs the program both ways, and expects the same exit status, signal, files and calls of its own destinations;
 * each printed event on as many lines as in the plain run; and no secret that the plain run hid.
 */
export async function expectNoWorse(program: Program): Promise<Comparison> {
  const comparison = await runBoth(program);
  const { plain, woven } = comparison;
  const outcome = ({ status, signal, files, received }: Observation) => ({ status, signal, files, received });
  expect(outcome(woven), woven.stderr).toEqual(outcome(plain));
  const events = linesByMark(plain, "event");
  expect(Object.keys(events).length + plain.received.length, "the plain run showed nothing").toBeGreaterThan(0);
  const delivered = linesByMark(woven, "event");
  expect(Object.fromEntries(Object.keys(events).map((mark) => [mark, delivered[mark] ?? 0]))).toEqual(events);
  const shown = linesByMark(plain, "secret");
  const leaked = Object.keys(linesByMark(woven, "secret")).filter((mark) => !(mark in shown));
  expect(leaked, "secrets that the plain run hid").toEqual([]);
  return comparison;
}

async function observe(program: Program, args: string[]): Promise<Observation> {
  const given = { ...program.files, "received.cjs": RECEIVED };
  const cwd = project(given);
  const result = await run(args, { cwd, env: program.env, input: program.input });
  const steady = (text: string) => (program.steady ?? String)(withoutNoise(text, cwd));
  const { "received.txt": received = "", ...files } = Object.fromEntries(
    readdirSync(cwd, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(cwd, join(entry.parentPath, entry.name)))
      .filter((name) => !(name in given))
      .map((name) => [name, steady(readFileSync(join(cwd, name), "utf8"))]),
  );
  return { ...result, files, received: lines(received) };
}

/** Stack frames go too: logweave's own are among them, and push others past the limit of ten. */
function withoutNoise(text: string, cwd: string): string {
  return text
    .replaceAll(cwd, "FOLDER")
    .replace(/\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?Z?|\b1\d{12}\b/g, "TIME")
    .replace(/\b(pid\W{1,6})\d+/g, "$1PID")
    .replace(/(?:(?:\n|\\+n) +(?:at |\.\.\. \d+ lines matching)(?:[^\n\\"',{]|,(?=\S))*)+/g, " FRAMES");
}

/** On how many printed lines each mark stands. */
function linesByMark({ stdout, stderr }: Result, kind: string): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const line of [...lines(stdout), ...lines(stderr)]) {
    for (const mark of new Set(line.match(new RegExp(`${kind}-[\\w-]*\\w`, "g"))))
      counts[mark] = (counts[mark] ?? 0) + 1;
  }
  return counts;
}

function parsed(line: string): unknown[] {
  try {
    return [JSON.parse(line)];
  } catch {
    return [];
  }
}

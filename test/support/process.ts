import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { root } from "../../scripts/packages.mjs";

export { root };

/** The `logweave` command, to be run by `node`. */
export const command = join(root, "packages/cli/bin/logweave.js");

export interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** Written to stdin, which is then closed. */
  input?: string;
  /** The program to run; the present Node by default. */
  program?: string;
}

export interface Result {
  stdout: string;
  stderr: string;
  status: number | null;
  signal: NodeJS.Signals | null;
}

/** A temporary folder with these files, removed after the test. It resolves all that the repository installs. */
export function project(files: Record<string, string | Uint8Array> = {}): string {
  const outer = mkdtempSync(join(tmpdir(), "logweave-"));
  onTestFinished(() => rmSync(outer, { recursive: true, force: true }));
  symlinkSync(join(root, "node_modules"), join(outer, "node_modules"), "junction");
  const folder = join(outer, "app");
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts a child without the variables that change logging. It is killed if it outlives the test. */
export function start(args: string[], options: Options = {}): ChildProcessWithoutNullStreams {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(LOGWEAVE_|OTEL_|DEBUG|NO_COLOR$|FORCE_COLOR$|NODE_OPTIONS$|NODE_ENV$)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), ...options.env };
  const child = spawn(options.program ?? process.execPath, args, { cwd: options.cwd ?? root, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

/** Collects a child's output until it ends. */
export function finished(child: ChildProcessWithoutNullStreams): Promise<Result> {
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ ...output, status, signal }));
  });
}

/** Runs `node ...args` to its end. */
export function run(args: string[], options: Options = {}): Promise<Result> {
  const child = start(args, options);
  child.stdin.on("error", () => {}).end(options.input);
  return finished(child);
}

/** Runs the source as an ES module, in a folder of its own unless one is given. */
export function runModule(source: string, options: Options & { flags?: string[] } = {}): Promise<Result> {
  const cwd = options.cwd ?? project();
  writeFileSync(join(cwd, "main.mjs"), source);
  return run([...(options.flags ?? []), "main.mjs"], { ...options, cwd });
}

export function lines(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function jsonLines(text: string) {
  return lines(text).map((line) => JSON.parse(line));
}

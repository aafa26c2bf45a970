import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { readCounter } from "./counter.mjs";
import { Tally } from "./records.mjs";

/**
 * @typedef {object} Plan
 * @property {import("./destinations.mjs").Destination} [destination] left out under `logweave run`
 * @property {string} [folder] for the destination's files
 * @property {number} [port]
 * @property {number} [size] of a flight recorder
 * @property {number} [diskBytes] enough to fill the disk
 * @property {number} [writer] tells this process's records from others'
 * @property {number} [count] how many records to log
 * @property {number} [length] their mean length in characters
 * @property {number} [burst] records in one turn of the event loop
 * @property {boolean} [paced] whether a millisecond passes between bursts
 * @property {string} [level]
 * @property {Record<number, "delete" | "empty" | "fill" | "free" | "wait">} [steps] what happens before which record
 * @property {NodeJS.Signals} [handles] a signal on which the application stops by itself
 * @property {"close" | "exit" | "spin" | "run out of memory" | "tell"} [ending] by default the event loop just runs dry
 * @property {"main thread logs too" | "main thread does not log"} [worker] logs in a worker, which is terminated
 */
/** @typedef {Plan & typeof DEFAULTS & { folder: string, control: string, steps: {} }} FullPlan */

const DEFAULTS = { writer: 0, count: 100_000_000, length: 100, burst: 100, level: "INFO" };
const APP = fileURLToPath(new URL("../apps/producer.mjs", import.meta.url));
const TERMINATOR = fileURLToPath(new URL("../apps/terminator.mjs", import.meta.url));
/** The `logweave` command. */
export const LOGWEAVE = [
  process.execPath,
  fileURLToPath(new URL("../../packages/cli/bin/logweave.js", import.meta.url)),
];
/** After this many records at full speed, output is batched. The first ones are written at once, and cannot be lost. */
export const BATCHING = 20_000;
/** No process of the suite lives longer, whatever goes wrong. */
export const LIFE_MILLIS = 600_000;

/** @type {(() => void)[]} */
const leftovers = [];

/** Ends the processes, and removes the folders, that were made since the last call. */
export function cleanUp() {
  for (const undo of leftovers.splice(0).reverse()) undo();
}

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "logweave-faults-"));
  leftovers.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a process that {@link cleanUp} ends. @param {string[]} command */
export function launch([program = "", ...args]) {
  const child = spawn(program, args, { timeout: LIFE_MILLIS, killSignal: "SIGKILL" });
  leftovers.push(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text) => {
    stderr += text;
  });
  /** @type {Promise<{ ending: number | string | null, stderr: string }>} */
  const closed = new Promise((resolve) => {
    child.on("error", (error) => resolve({ ending: error.message, stderr }));
    child.on("close", (status, signal) => resolve({ ending: signal ?? status, stderr }));
  });
  return { child, closed, running: () => child.exitCode === null && child.signalCode === null };
}

/**
 * Starts the application. Its stdout is not read until `result` is called.
 * @param {Plan} given
 * @param {string[]} [launcher] the command that runs a script
 */
export function produce(given, launcher = [process.execPath]) {
  const plan = { ...DEFAULTS, steps: {}, ...given, folder: given.folder ?? newFolder(), control: newFolder() };
  const { child, closed, running } = launch([...launcher, plan.worker ? TERMINATOR : APP, JSON.stringify(plan)]);
  const tally = new Tally(plan.length);
  const returned = () => readCounter(join(plan.control, "returned"));
  // With a listener, Node keeps what is unread when the child ends, instead of discarding it.
  child.stdout.setEncoding("utf8").on("readable", stall);

  return {
    child,
    folder: plan.folder,
    /** Ends a "wait" step. */
    go: () => writeFileSync(join(plan.control, "go"), ""),
    /** Waits until this many logging calls have returned. @param {number} count */
    async reach(count) {
      while (returned() < count) {
        if (!running() && returned() < count)
          throw new Error(`The application ended early: ${(await this.result()).stderr}`);
        await sleep(2);
      }
    },
    async result() {
      child.stdout.off("readable", stall);
      for await (const text of child.stdout) tally.feed(text);
      const { ending, stderr } = await closed;
      const path = join(plan.control, "measured");
      /** @type {{ longestCall: number, addedMemory: number }} */
      const measured = existsSync(path)
        ? JSON.parse(readFileSync(path, "utf8"))
        : { longestCall: NaN, addedMemory: NaN };
      const reported = [...stderr.matchAll(/ dropped (\d+) record/g)].reduce((sum, [, n]) => sum + Number(n), 0);
      return { ending, stderr, reported, returned: returned(), tally: tally.end(), ...measured };
    },
  };
}

function stall() {}

/** @typedef {Awaited<ReturnType<ReturnType<typeof produce>["result"]>>} Result */

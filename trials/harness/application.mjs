// Starts an application, visits it as a user would, stops it, and gives what it printed.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { root } from "../../scripts/packages.mjs";

/** @typedef {import("../trials.mjs").Trial} Trial */
/** @typedef {{ stdout: string, stderr: string }} Output */

const PATIENCE_MILLIS = 180_000;
/** An application that has printed nothing for this long has said all that it has to say about a step. */
const QUIET_MILLIS = 1000;

const folder = join(root, "trials");
/** No variable of the caller's may change what is logged, and nothing may call home. */
const environment = {
  HOME: process.env.HOME,
  PATH: [join(folder, "node_modules/.bin"), join(root, "node_modules/.bin"), process.env.PATH].join(delimiter),
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NODE_RED_DISABLE_TELEMETRY: "1",
  PM2_DISABLE_VERSION_CHECK: "1",
  PM2_HOME: join(folder, ".work/pm2/home"),
  npm_config_update_notifier: "false",
  // npx runs what is installed, and fetches nothing.
  npm_config_yes: "false",
};

/** A fresh copy of the trial's application, built if it needs that. @param {Pick<Trial, "app" | "build">} trial */
export function prepare({ app, build }) {
  const cwd = join(folder, ".work", app);
  rmSync(cwd, { recursive: true, force: true });
  cpSync(join(folder, "apps", app), cwd, { recursive: true });
  if (build) shell(build, cwd);
  return cwd;
}

/** @param {string} script @param {string} cwd */
export function shell(script, cwd) {
  execFileSync("sh", ["-c", script], { cwd, env: environment, stdio: "pipe", timeout: PATIENCE_MILLIS });
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * @param {Pick<Trial, "env" | "server">} trial
 * @param {{ cwd: string, port: number, argv: string[] }} place `argv` is the program and its arguments.
 * @returns {Promise<Output>}
 */
export async function observe(trial, { cwd, port, argv: [program = "", ...args] }) {
  const env = { ...environment, PORT: String(port), ...trial.env };
  // In a group of its own, so that it can be stopped as Ctrl-C would stop it.
  const child = spawn(program, args, { cwd, env, detached: true, stdio: ["pipe", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  let lastPrinted = 0;
  let ended = false;
  for (const name of /** @type {const} */ (["stdout", "stderr"])) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      lastPrinted = Date.now();
    });
  }
  child.on("close", () => {
    ended = true;
  });

  /** @param {string} what @param {() => boolean | Promise<boolean>} holds */
  async function until(what, holds) {
    for (const start = Date.now(); !(await holds()); await sleep(50)) {
      if (ended || Date.now() - start > PATIENCE_MILLIS)
        throw new Error(`No ${what}:\n${output.stdout}${output.stderr}`);
    }
  }
  const quiet = () => until("pause", () => Date.now() - lastPrinted > QUIET_MILLIS);
  /** @param {NodeJS.Signals} signal */
  function stop(signal) {
    try {
      process.kill(-Number(child.pid), signal);
    } catch {
      // The whole group has ended.
    }
  }

  try {
    if (trial.server) {
      const { ready, paths, edit, last } = trial.server;
      await until("start", async () => ready.test(output.stdout + output.stderr) && (await accepts(port)));
      for (const path of paths) {
        await quiet();
        await (await fetch(`http://127.0.0.1:${port}${path}`)).text();
        lastPrinted = Date.now();
      }
      if (edit) appendFileSync(join(cwd, edit), "\n");
      await until("last event", () => last.test(output.stdout + output.stderr));
      await quiet();
      // What a tree of processes prints as it stops depends on which of them is first.
      const printed = { ...output };
      stop("SIGINT");
      await until("end", () => ended);
      return printed;
    }
    await until("end", () => ended);
    return output;
  } finally {
    stop("SIGKILL");
  }
}

/** @param {number} port @returns {Promise<boolean>} */
function accepts(port) {
  return new Promise((done) => {
    const socket = connect(port, "127.0.0.1", () => done(Boolean(socket.destroy()))).on("error", () => done(false));
  });
}

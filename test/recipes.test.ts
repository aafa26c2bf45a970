// The recipes that are not commands to paste: each one's command line or settings are taken from the page and run here.
import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { type AddressInfo, createServer, type Server } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json, text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { runShell } from "./support/examples.ts";
import { blocksOf, saveFile, sectionOf } from "./support/markdown.mjs";
import { jsonLines, project, root, run, start } from "./support/process.ts";

const pageOf = (name: string) => readFileSync(join(root, "docs", name), "utf8");
const recipes = pageOf("recipes.md");
const firstMatch = (pattern: RegExp, within: string) => (pattern.exec(within) ?? expect.fail(`No ${pattern}`))[1];

describe.skipIf(process.platform === "win32")("a deployed server", () => {
  const SERVER = `
    const debug = require("debug")("db:pool");
    const timer = setInterval(() => debug("idle"), 50);
    process.on("SIGTERM", () => (console.log("closing"), clearInterval(timer), (process.exitCode = 3)));
    console.log("listening", { password: "hunter2" });`;
  const dockerCommand: string[] = JSON.parse(firstMatch(/^CMD (.*)/m, sectionOf(recipes, "Docker")));

  function shop() {
    const cwd = project({ "server.js": SERVER });
    symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"));
    return cwd;
  }

  function serve([program, ...args]: string[], cwd: string, env = {}) {
    const child = start(args, { cwd, env, program });
    const records = [];
    createInterface(child.stdout).on("line", (line) => records.push(JSON.parse(line)));
    const logs = (part: object) =>
      vi.waitFor(() => expect(records).toContainEqual(expect.objectContaining(part)), { timeout: 60_000 });
    async function stop() {
      child.kill("SIGTERM");
      expect(await once(child, "close")).toEqual([3, null]);
      await logs({ msg: "closing" });
    }
    return { pid: child.pid, logs, stop };
  }

  it("runs by Docker's CMD, and follows a ConfigMap as Kubernetes updates it", async () => {
    const cwd = shop();
    const recipe = sectionOf(recipes, "Kubernetes");
    const mount = join(cwd, "mount");
    // The kubelet writes a new folder, and then replaces the link to it.
    const publish = (version: string, configuration: string) => {
      mkdirSync(join(mount, version), { recursive: true });
      writeFileSync(join(mount, version, "logweave.json"), configuration);
      symlinkSync(version, join(mount, "..new"));
      renameSync(join(mount, "..new"), join(mount, "..data"));
    };
    publish("..1", "{}");
    symlinkSync("..data/logweave.json", join(mount, "logweave.json"));
    const variables = recipe
      .replaceAll(firstMatch(/mountPath: (\S+)/, recipe), mount)
      .matchAll(/name: (LOGWEAVE_\w+), value: "?(.*?)"? }/g);

    const server = serve(dockerCommand, cwd, Object.fromEntries(Array.from(variables, (match) => match.slice(1))));
    await server.logs({ msg: "listening", password: "[redacted]", service: "shop", env: "prod" });
    publish("..2", firstMatch(/such as `(.*?)`/, recipe));
    await server.logs({ logger: "db.pool", msg: "idle" });
    await server.stop();
  });

  it("runs by systemd's ExecStart, and takes a level for its main process", async () => {
    const cwd = shop();
    const recipe = sectionOf(recipes, "systemd");
    const line = firstMatch(/^ExecStart=(.*)/m, recipe).split(" ");
    const folder = firstMatch(/^WorkingDirectory=(.*)/m, recipe);
    const server = serve(line.with(0, line[0].replace(folder, cwd)), cwd);
    await server.logs({ msg: "listening", password: "[redacted]" });
    const level = firstMatch(/^sudo -u \w+ (.*)/m, recipe).replace(/\$\(.*\)/, String(server.pid));
    expect(await runShell(level, cwd)).toMatchObject({ status: 0 });
    await server.logs({ logger: "db.pool", msg: "idle" });
    await server.stop();
  });
});

it("Lambda's recipe takes the console back from the runtime, in a bundle too", async () => {
  const cwd = project({
    "runtime.cjs": `
      for (const method of ["log", "warn"]) console[method] = (...args) => require("fs").writeSync(2, args.join(" "));
      require("./out.cjs").handler({ token: "abc" }, { awsRequestId: "r-1" });`,
    "index.mjs": `
      import { logged } from "./logging.mjs";
      import pino from "pino";
      export const handler = logged((event) => (console.log("called", event), pino().error("failed")));`,
  });
  for (const block of blocksOf(sectionOf(recipes, "Lambda"))) saveFile(block, cwd);
  await runShell("esbuild index.mjs --bundle --platform=node --outfile=out.cjs", cwd);
  const { stdout, stderr } = await run(["runtime.cjs"], { cwd });
  expect(stderr).toBe("");
  expect(jsonLines(stdout)).toMatchObject([
    { level: "INFO", message: "called", token: "[redacted]", requestId: "r-1" },
    { level: "ERROR", message: "failed", source: "pino", requestId: "r-1" },
  ]);
});

describe("a log server", () => {
  const page = pageOf("log-services.md");

  /** Runs the recipe's command with this server's port in place of the usual one. */
  async function sendTo(server: Server, heading: string) {
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const cwd = project();
    saveFile(blocksOf(page)[0], cwd);
    const [before, after] = firstMatch(/^(.*logweave run .*)/m, sectionOf(page, heading)).split(
      /(?<=127\.0\.0\.1:)\d+/,
    );
    expect(after).toBeDefined();
    const { stdout, stderr } = await runShell(before + (server.address() as AddressInfo).port + after, cwd);
    expect([jsonLines(stdout).map(({ msg }) => msg), stderr]).toEqual([["payment failed"], ""]);
  }

  it("gets syslog messages", async () => {
    const messages = [];
    await sendTo(
      createServer((socket) => messages.push(text(socket))),
      "syslog",
    );
    await vi.waitFor(() => expect(messages).not.toEqual([]), { timeout: 60_000 });
    expect((await Promise.all(messages)).join("")).toMatch(/^\d+ <131>1 \S+ \S+ shop .*"msg":"payment failed"/);
  });

  it("gets OpenTelemetry records", async () => {
    const bodies = [];
    const collector = createHttpServer(async (request, response) => {
      bodies.push(await json(request));
      response.end();
    });
    await sendTo(collector, "OpenTelemetry");
    const [{ resource, scopeLogs }] = bodies[0].resourceLogs;
    expect(resource.attributes).toContainEqual({ key: "service.name", value: { stringValue: "shop" } });
    expect(scopeLogs[0].logRecords).toMatchObject([{ severityNumber: 17, body: { stringValue: "payment failed" } }]);
  });
});

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import net, { type AddressInfo } from "node:net";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { command, finished, jsonLines, project, run, start } from "./support/process.ts";

const { WRAPPERS, UNNAMED, NAMED } = createRequire(import.meta.url)("./fixtures/secrets/shapes.cjs");
const SEED = Number(process.env.SECRETS_SEED ?? 14);
const FORMATTERS = ["Json", "Logfmt", "Ecs", "Gcp", "Datadog", "Pino", "Pretty", "Text", "Html"]
  .map((name) => `${name}Renderer`)
  .concat("SimpleFormatter", "XMLFormatter");

/** Each leaf once by itself, and once inside random wrappers. */
function application(leaves: object, redact?: object) {
  const names = Object.keys(leaves);
  const nesting = fc.array(fc.constantFrom(...Object.keys(WRAPPERS)), { minLength: 1, maxLength: 4 });
  const nestings = fc.sample(nesting, { seed: SEED, numRuns: names.length });
  const shapes = names.flatMap((leaf, index) => [[], nestings[index]].map((wrappers) => ({ leaf, wrappers })));
  const fixture = (name: string) => readFileSync(join(import.meta.dirname, "fixtures/secrets", name));
  const handlers = FORMATTERS.map((formatter) => ({ class: "FileHandler", pattern: `logs/${formatter}`, formatter }));
  const cwd = project({
    "app.cjs": fixture("app.cjs"),
    "shapes.cjs": fixture("shapes.cjs"),
    "shapes.json": JSON.stringify({ shapes, named: redact !== undefined }),
    "logweave.json": JSON.stringify({ handlers, redact }),
  });
  return { cwd, shapes };
}

async function portOf(server: net.Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** Runs the application with every output switched on, and returns what each received. */
async function outputsOf(cwd: string, args: string[]): Promise<Record<string, string>> {
  const received = { otlp: "", syslog: "", viewer: "" };
  const collect = (name: keyof typeof received, stream: NodeJS.EventEmitter) =>
    stream
      .on("error", () => {})
      .on("data", (bytes) => {
        received[name] += bytes;
      });
  const otlp = await portOf(http.createServer((req, res) => collect("otlp", req).on("end", () => res.end())));
  const syslog = await portOf(net.createServer((socket) => collect("syslog", socket)));
  const options = `--config logweave.json --format json --record logs/recorder --view
    --otlp http://127.0.0.1:${otlp} --syslog tcp://127.0.0.1:${syslog}`;
  const child = start([command, "run", ...options.split(/\s+/), ...args], { cwd });
  const result = finished(child);
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 120_000, interval: 50 });
  const viewer = await until(() => /http:\/\/127\.0\.0\.1:\d+\/[\w-]{16,}\//.exec(stderr)?.[0] ?? expect.fail(stderr));
  http.get(`${viewer}feed`, (response) => collect("viewer", response)).on("error", () => {});
  await until(() => {
    for (const [name, text] of Object.entries(received)) expect(text.includes("visible at the end"), name).toBe(true);
  });
  child.stdin.end();
  const { stdout, status } = await result;
  expect(status, stderr).toBe(1);
  const files = readdirSync(join(cwd, "logs")).map((name) => [name, readFileSync(join(cwd, "logs", name), "latin1")]);
  const outputs = { ...Object.fromEntries(files), ...received, stdout, stderr };
  for (const name of [...FORMATTERS, "recorder", "stdout"]) expect(outputs[name], name).toMatch(/visible at the end/);
  for (const place of ["Child", "Worker"]) expect(stdout.includes(`visible in the ${place}`), place).toBe(true);
  return outputs;
}

const markersIn = (text: string) => new Set(text.match(/hush[A-Za-z\d]+?0end/g));

/** Each marker that must not be there, with its shape and the first output that has it. */
function leaks(outputs: Record<string, string>, shapes: object[], allowed = new Set<string>()): string[] {
  const found = new Map<string, string>();
  for (const [name, text] of Object.entries(outputs)) {
    for (const marker of markersIn(text)) if (!allowed.has(marker) && !found.has(marker)) found.set(marker, name);
  }
  return Array.from(found, ([marker, name]) => {
    const [, place, source, shape] = /^hush(\D+)0(.+?)0(\d+|path)0end$/.exec(marker) ?? [];
    return `${source} in the ${place}, to ${name}: ${JSON.stringify(shapes[shape]) ?? shape}`;
  });
}

describe("under logweave run", { timeout: 300_000 }, () => {
  test("a marker that the plain run hides is in no output", async () => {
    const { cwd, shapes } = application(UNNAMED);
    const plain = await run(["app.cjs"], { cwd });
    const shown = markersIn(plain.stdout + plain.stderr);
    expect(shown.size, plain.stderr).toBeGreaterThan(50);
    expect(leaks(await outputsOf(cwd, ["app.cjs"]), shapes, shown)).toEqual([]);
  });

  test.each([
    ["a script", ["app.cjs"]],
    ["a command", [process.execPath, "app.cjs"]],
  ])("a marker that a rule names is in no output of %s, even with --whole", async (_name, args) => {
    const { cwd, shapes } = application(NAMED, { paths: ["user.card"], patterns: ["card-\\w+"] });
    const outputs = await outputsOf(cwd, ["--redact-common", "--redact", "pin", "--whole", ...args]);
    expect(leaks(outputs, shapes)).toEqual([]);
    // The stderr of a command is itself captured.
    expect((outputs.stderr + outputs.stdout).includes("no route to redis://:[redacted]@cache"), "a warning").toBe(true);
  });
});

test("core's logger as fastify's loggerInstance writes short lines without headers", async () => {
  const cwd = project({
    "app.cjs": `const app = require("fastify")({ loggerInstance: require("@logweave/core").Logger.getLogger("web") });
      app.get("/", async (request) => { request.log.info({ raw: request.raw }, "in"); throw new Error("failed"); });
      const headers = { authorization: "Bearer hush", cookie: "id=hush", "x-other": "hush" };
      app.listen({ port: 0, host: "127.0.0.1" }).then((url) => fetch(url, { headers })).then(() => app.close());`,
  });
  const { stdout, stderr } = await run([command, "run", "app.cjs"], { cwd });
  const records = jsonLines(stdout).slice(1);
  expect(records, stderr).toMatchObject([
    { msg: "incoming request", req: { method: "GET", url: "/" } },
    { msg: "in", raw: { method: "GET", url: "/" } },
    { level: "SEVERE", err: { message: "failed" } },
    { msg: "request completed", res: { statusCode: 500 } },
  ]);
  expect(stdout).not.toContain("hush");
  expect(Math.max(...records.map(({ err, ...rest }) => JSON.stringify(rest).length))).toBeLessThan(300);
});

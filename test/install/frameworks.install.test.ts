import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { runExamples } from "../support/examples.ts";
import { workbench } from "../support/install.ts";
import { jsonLines, project, root, run, start } from "../support/process.ts";

const FRAMEWORKS = [
  "express@5.3.0",
  "fastify@5.12.10",
  "koa@3.3.0",
  "hono@4.13.27",
  "@hono/node-server@1.19.20",
  "@nestjs/common@11.2.14",
  "@nestjs/core@11.2.14",
  "@nestjs/platform-express@11.2.14",
  "reflect-metadata@0.2.2",
  "rxjs@7.8.2",
  "knex@3.3.0",
  "sequelize@6.37.8",
  "pg-mem@3.0.14",
  "typescript@5.9.3",
  "@types/node@20.19.43",
];
const jest = (version: string) => [`jest@${version}`, `jest-environment-jsdom@${version}`, "pino@10.4.0"];

const bench = workbench();
/** By jest's major version. The project of 30 has the frameworks too. */
const projects: Record<string, string> = {};

beforeAll(() => {
  const tarballs = bench.pack();
  const libraries = Object.keys(tarballs).filter((name) => /\/(core|parse|bridge-.*)$/.test(name));
  projects[29] = bench.install("jest-29", [...libraries.map((name) => tarballs[name]), ...jest("29.7.0")]);
  projects[30] = bench.install("frameworks", [...Object.values(tarballs), ...jest("30.5.2"), ...FRAMEWORKS]);
  for (const cwd of Object.values(projects)) cpSync(join(import.meta.dirname, "fixtures"), cwd, { recursive: true });
}, 900_000);

const tsc = (options: string) =>
  run(
    ["node_modules/typescript/bin/tsc", ..."--strict --target es2022 --types node".split(" "), ...options.split(" ")],
    { cwd: projects[30] },
  );

it.each(["29 node", "29 jsdom", "30 node", "30 jsdom"])("a CommonJS library passes under jest %s", async (name) => {
  const [version, environment] = name.split(" ");
  const cwd = projects[version];
  const args = [
    "node_modules/jest/bin/jest.js",
    "--env",
    environment,
    "--cacheDirectory",
    join(cwd, "node_modules/.cache"),
  ];
  const { stderr, status } = await run(args, { cwd });
  expect({ stderr, status }).toEqual({
    stderr: expect.stringMatching(/WARNING lib unconfigured line.*4 passed/s),
    status: 0,
  });
});

it.each(["29", "30"])("the manual's recipe passes under jest %s", async (version) => {
  const cwd = project();
  symlinkSync(join(projects[version], "node_modules"), join(cwd, "node_modules"), "junction");
  const page = readFileSync(join(root, "docs/recipes.md"), "utf8");
  await runExamples(page, cwd, join(cwd, "node_modules/.bin"), ({ info }) => info === "install");
});

it.each([
  "--module commonjs library.ts",
  "--module node16 library.ts application.mts",
  "--module nodenext library.ts application.mts",
  "--module esnext --moduleResolution bundler library.ts",
])("TypeScript 5 compiles with %s", async (options) => {
  // The Logger of a CommonJS library must be the Logger of an ES module.
  const application =
    'import type { Logger } from "@logweave/core"; import { log } from "./library.js"; log satisfies Logger;';
  writeFileSync(join(projects[30], "application.mts"), application);
  expect(await tsc(`--noEmit --skipDefaultLibCheck ${options}`)).toMatchObject({ stdout: "", status: 0 });
});

describe("frameworks", () => {
  it("take a Logger, by their types", async () => {
    const options = "--module node16 --experimentalDecorators --skipLibCheck --noImplicitAny false";
    expect(await tsc(`${options} servers.cts databases.cts`)).toMatchObject({ stdout: "", status: 0 });
  });

  it("knex and Sequelize log through it", async () => {
    const { stdout, stderr } = await run(["databases.cjs"], { cwd: projects[30] });
    expect(stderr).toBe("");
    expect(stdout).not.toContain("s3cret");
    expect(jsonLines(stdout)).toMatchObject([
      { logger: "knex", level: "FINE", sql: "select 1 as one" },
      { logger: "knex", level: "WARNING", msg: "A valid integer must be provided to limit" },
      { logger: "sequelize", level: "INFO", msg: "Executing (default): select 'smith' like '%smith' as two" },
    ]);
  });

  it("express, fastify, koa, hono and NestJS get request ids under --requests", async () => {
    const child = start(["node_modules/logweave/bin/logweave.js", "run", "--requests", "servers.cjs"], {
      cwd: projects[30],
    });
    const records = [];
    createInterface(child.stdout).on("line", (line) => records.push(JSON.parse(line)));
    const found = (part: object) =>
      vi.waitFor(() => expect(records).toContainEqual(expect.objectContaining(part)), { timeout: 60_000 });
    await found({ msg: "ready" });
    const { ports } = records.find(({ msg }) => msg === "ready");
    expect(Object.keys(ports)).toHaveLength(5);

    for (const [name, port] of Object.entries(ports)) {
      const send = async (id: string, path: string, body?: string) => {
        const headers = { "x-request-id": id, "content-type": "application/json", authorization: "Bearer s3cret" };
        await (await fetch(`http://127.0.0.1:${port}${path}`, { method: body ? "POST" : "GET", headers, body })).text();
        await found({ logger: "http", requestId: id });
      };
      const ids = [1, 2, 3].map((count) => `${name}-${count}`);
      // Each body is too large to arrive in one part.
      await Promise.all(
        ids.map((id) => send(id, "/orders?key=s3cret", JSON.stringify({ id, note: "a".repeat(90_000) }))),
      );
      for (const id of ids) {
        const messages = records.filter(({ requestId }) => requestId === id).map(({ msg }) => msg);
        expect(messages).toEqual([`order ${id}`, `POST /orders ${name === "nest" ? 201 : 200}`]);
      }
      const requestId = `${name}-fail`;
      await send(requestId, "/fail");
      await found({ requestId, logger: "http", level: "SEVERE", status: 500 });
      await found({ requestId, level: "SEVERE", msg: expect.stringContaining("out of stock") });
    }

    const err = expect.objectContaining({ message: "out of stock", stack: expect.stringContaining("servers.cjs") });
    await found({
      logger: "fastify",
      msg: "incoming request",
      req: expect.objectContaining({ method: "GET", url: "/fail" }),
    });
    await found({ logger: "fastify", level: "SEVERE", reqId: "req-4", res: { statusCode: 500 }, err });
    await found({ logger: "nest.Orders", level: "WARNING", msg: "about to fail", requestId: "nest-fail" });
    await found({ logger: "nest.ExceptionsHandler", err });
    expect(JSON.stringify(records)).not.toContain("s3cret");
  });
});

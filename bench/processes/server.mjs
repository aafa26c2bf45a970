// fastify with request logging. It writes its address to a file, and stops at a request for /stop.
// Usage: server.mjs ADDRESS-FILE
import { renameSync, writeFileSync } from "node:fs";
import Fastify from "fastify";

const [file] = process.argv.slice(2);
const server = Fastify({ logger: true, forceCloseConnections: true })
  .get("/", async () => ({ hello: "world" }))
  .get("/stop", { onResponse: async () => void server.close() }, async () => "");
writeFileSync(`${file}.new`, await server.listen({ host: "127.0.0.1", port: 0 }));
renameSync(`${file}.new`, file);

// express, with pino-http or with no logging of its own. It writes its address to a file, and stops at a request for /stop.
// Usage: express.mjs ADDRESS-FILE [pino-http]
import { renameSync, writeFileSync } from "node:fs";
import express from "express";

const [file, logger] = process.argv.slice(2);
const app = express();
if (logger === "pino-http") app.use((await import("pino-http")).pinoHttp());
app.get("/", (_request, response) => void response.json({ hello: "world" }));
app.get("/stop", (_request, response) => void response.end(() => server.close().closeAllConnections()));
const server = app.listen(0, "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  writeFileSync(`${file}.new`, `http://127.0.0.1:${port}`);
  renameSync(`${file}.new`, file);
});

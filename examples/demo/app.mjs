// A small shop that logs in six ways and knows nothing of logweave. With --serve it takes an order every second.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import express from "express";
import Fastify from "fastify";
import log4js from "log4js";
import { Server } from "socket.io";
import { io } from "socket.io-client";
import winston from "winston";

const payments = winston.loggers.add("payments", { transports: [new winston.transports.Console()] });
log4js.configure({
  appenders: { out: { type: "stdout" } },
  categories: { default: { appenders: ["out"], level: "info" } },
});
const warehouse = log4js.getLogger("warehouse");

// The stock service: express, which logs through debug 2, and socket.io, through debug 4.
const stock = express().get("/stock/:sku", (request, response) => {
  warehouse.debug("counting %s", request.params.sku);
  warehouse.warn("only %d left of %s", 2, request.params.sku);
  response.json({ left: 2 });
});
const stockServer = createServer(stock).listen(0, "127.0.0.1");
const events = new Server(stockServer);
await once(stockServer, "listening");
const stockUrl = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (stockServer.address()).port}`;

// The shop: fastify, which logs through pino.
const shop = Fastify({ logger: true });
shop.post("/orders/:sku", async (request, reply) => {
  const { sku } = /** @type {{ sku: string }} */ (request.params);
  if (sku === "piano") {
    const error = new Error("payment declined", { cause: new RangeError("card limit reached") });
    payments.error("order failed", { sku, error });
    return reply.code(402).send();
  }
  await (await fetch(`${stockUrl}/stock/${sku}`)).json();
  payments.info("card charged", { sku, cents: 1250 });
  events.emit("sold", sku);
  return reply.code(201).send();
});
const shopUrl = await shop.listen({ host: "127.0.0.1", port: 0 });

const customer = io(stockUrl, { transports: ["websocket"] });
await new Promise((connected) => customer.once("connect", () => connected(undefined)));

/** @param {string} sku */
const order = (sku) => fetch(`${shopUrl}/orders/${sku}`, { method: "POST" });

do {
  const [sold] = await Promise.all([new Promise((heard) => customer.once("sold", heard)), order("teapot")]);
  console.log("sold a %s", sold);
  await order("piano");
} while (process.argv.includes("--serve") && (await setTimeout(1000, true)));

await Promise.all([shop.close(), events.close()]);
customer.close();
process.stdout.write("shop closed\n");

import { createServer } from "node:http";
import pino from "pino";

const log = pino({ name: "shop" });

createServer((_, response): void => {
  log.info({ sku: "teapot" }, "order placed");
  console.warn("only 2 left of teapot");
  console.error("payment failed", new Error("card declined"));
  response.end("ok");
}).listen(Number(process.env.PORT), "127.0.0.1", (): void => console.log("listening"));

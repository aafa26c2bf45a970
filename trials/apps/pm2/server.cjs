const { createServer } = require("node:http");
const log = require("pino")({ name: "shop" });

createServer((_, response) => {
  log.info({ sku: "teapot" }, "order placed");
  log.error(new Error("payment declined"));
  console.log("receipt printed");
  console.warn("only 2 left of teapot");
  console.error("refund failed");
  response.end("ok");
}).listen(process.env.PORT, "127.0.0.1", () => console.log("listening"));

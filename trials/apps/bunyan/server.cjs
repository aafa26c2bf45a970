const { createServer } = require("node:http");
const bunyan = require("bunyan");

const log = bunyan.createLogger({ name: "shop", level: "debug", serializers: bunyan.stdSerializers });

createServer((request, response) => {
  const requestLog = log.child({ path: request.url });
  requestLog.info({ sku: "teapot" }, "order placed");
  requestLog.debug("cart has %d items", 2);
  requestLog.warn("only 2 left of teapot");
  requestLog.error(new Error("payment declined"));
  requestLog.fatal({ err: new Error("connection reset") }, "db is gone");
  response.end("ok");
}).listen(process.env.PORT, "127.0.0.1", () => log.info("listening"));

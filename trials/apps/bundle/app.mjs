import createDebug from "debug";
import pino from "pino";
import winston from "winston";

const api = pino({ name: "api" });
api.info({ port: 80 }, "listening");
api.warn("cache is cold");
api.error(new Error("payment declined"));
api.fatal("db is gone");

const { combine, colorize, json, printf, timestamp } = winston.format;
const logger = (format) => winston.createLogger({ format, transports: [new winston.transports.Console()] });
const payments = logger(json());
payments.info("card charged", { cents: 1250 });
payments.error("refund failed", { cents: 300 });
const template = printf((info) => `${info.timestamp} ${info.level}: ${info.message}`);
const stock = logger(combine(colorize(), timestamp(), template));
stock.warn("only 2 left of teapot");
stock.error("stock count failed");

createDebug("db:pool")("2 idle connections");

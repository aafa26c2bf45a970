import { addressOf, durationOf, methodOf, pathOf, statusOf, uuidOf } from "./values.mjs";
import { fiveFields, LOGGER_NAMES, varyingMessage } from "./workloads.mjs";

/** @param {number} index */
const timeOf = (index) => Date.UTC(2026, 2, 1) + index * 7;
/** @param {number} index */
const isoOf = (index) => new Date(timeOf(index)).toISOString();
/** @param {number} index */
const nameOf = (index) => LOGGER_NAMES[index % LOGGER_NAMES.length];
/** @param {number} index @param {number} level */
const pinoHead = (index, level = 30) => ({
  level,
  time: timeOf(index),
  pid: 4242,
  hostname: "web-1",
  name: nameOf(index),
});

/** @param {number} index */
const request = (index) => ({
  req: {
    id: index,
    method: methodOf(index),
    url: pathOf(index),
    headers: { host: "shop.example", "user-agent": "curl/8.5.0", accept: "*/*", "x-request-id": uuidOf(index) },
    remoteAddress: addressOf(index),
    remotePort: 40_000 + (index % 20_000),
  },
  res: { statusCode: statusOf(index), headers: { "content-type": "application/json" } },
  responseTime: Math.round(durationOf(index)),
});

/** @param {number} index */
function failure(index) {
  const message = `no price for ${pathOf(index)}`;
  const frames = [1, 2, 3, 4, 5, 6].map((depth) => `\n    at step${depth} (/srv/shop/src/orders.js:${depth * 17}:9)`);
  return { type: "TypeError", message, stack: `TypeError: ${message}${frames.join("")}` };
}

/** A server's log: short messages, messages with fields, pino-http's requests, and one error in 50. @param {number} index */
function serverLine(index) {
  if (index % 50 === 49) return { ...pinoHead(index, 50), err: failure(index), msg: "request failed" };
  if (index % 3 === 0) return { ...pinoHead(index), ...request(index), msg: "request completed" };
  return { ...pinoHead(index), ...(index % 3 === 1 ? fiveFields(index) : {}), msg: varyingMessage(index) };
}

/** For each kind of log, its line of a given number. @type {Record<string, (index: number) => string>} */
export const LINE_KINDS = {
  "pino, a server's mix": (index) => JSON.stringify(serverLine(index)),
  "pino, a message alone": (index) => JSON.stringify({ ...pinoHead(index), msg: varyingMessage(index) }),
  "winston's JSON": (index) =>
    JSON.stringify({ ...fiveFields(index), level: "info", message: varyingMessage(index), timestamp: isoOf(index) }),
  "logweave's JSON": (index) =>
    JSON.stringify({
      time: isoOf(index),
      level: "INFO",
      logger: nameOf(index),
      msg: varyingMessage(index),
      ...fiveFields(index),
    }),
  "text with a prefix": (index) => `${isoOf(index)} [INFO] ${nameOf(index)} - ${varyingMessage(index)}`,
  "plain text": varyingMessage,
};

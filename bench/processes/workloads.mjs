// The kinds of work. In each, four loggers take turns.
import { readFileSync } from "node:fs";
import { addressOf, awkwardOf, durationOf, elapsedOf, methodOf, pathOf, statusOf, uuidOf } from "./values.mjs";

/** @typedef {(index: number) => void} Call Logs one record. */

export const LOGGER_NAMES = ["http", "shop.cart", "shop.payment", "db"];

/** @param {number} index */
export const varyingMessage = (index) => `order ${index} fetched from ${pathOf(index)}`;

/** @param {number} index */
export const fiveFields = (index) => ({
  id: uuidOf(index),
  path: pathOf(index),
  count: index,
  duration: durationOf(index),
  cached: index % 3 === 0,
});

/** @param {string} name */
const manifestOf = (name) =>
  JSON.parse(readFileSync(new URL(`../../node_modules/${name}/package.json`, import.meta.url), "utf8"));

/** @type {Record<string, (contender: import("./contenders.mjs").Contender, logs: any[], size: number) => Call>} */
export const workloads = {
  constant:
    ({ plain }, logs) =>
    (index) =>
      plain(logs[index & 3], "item added to the cart"),

  message:
    ({ plain }, logs) =>
    (index) =>
      plain(logs[index & 3], varyingMessage(index)),

  fields:
    ({ fields }, logs) =>
    (index) =>
      fields(logs[index & 3], "order fetched", fiveFields(index)),

  /** Children that live long, with five bound fields. */
  child({ child, plain }, logs) {
    const children = logs.map((log, index) => child(log, fiveFields(index)));
    return (index) => plain(children[index & 3], varyingMessage(index));
  },

  /** A new child, then four records, two of them nested. */
  request({ child, plain, fields }, logs) {
    let log = logs[0];
    return (index) => {
      const request = index >> 2;
      const step = index & 3;
      if (step === 0) {
        log = child(logs[request & 3], { requestId: uuidOf(request), user: request });
        const req = { method: methodOf(request), url: pathOf(request), remoteAddress: addressOf(request) };
        fields(log, "incoming request", { req });
      } else if (step === 1) plain(log, varyingMessage(request));
      else if (step === 2) fields(log, "query done", { rows: request % 50, duration: durationOf(request) });
      else fields(log, "request completed", { res: { statusCode: statusOf(request) }, elapsed: elapsedOf(request) });
    };
  },

  document({ fields }, logs) {
    const manifests = ["pino", "winston", "log4js", "fastify", "debug", "acorn", "autocannon"].map(manifestOf);
    return (index) => fields(logs[index & 3], "package read", { manifest: manifests[index % manifests.length] });
  },

  error({ error }, logs) {
    const errors = Array.from({ length: 1024 }, (_, index) =>
      Object.assign(new TypeError(`card ${uuidOf(index)} declined`), { code: "E_CARD", status: statusOf(index) }),
    );
    return (index) => error(logs[index & 3], "payment failed", errors[index & 1023]);
  },

  escapes:
    ({ fields }, logs) =>
    (index) =>
      fields(logs[index & 3], awkwardOf(index), { detail: awkwardOf(index + 1000), count: index }),

  length({ plain }, logs, size) {
    const texts = ["a", "b"].map((letter) => letter.repeat(size));
    return (index) => plain(logs[index & 3], texts[index & 1]);
  },

  loggers({ logger, plain }) {
    /** @type {unknown[]} */
    const held = [];
    return () => {
      held.push(logger(`shop.part${held.length % 100}.item${held.length}`));
      plain(held.at(-1), "made");
    };
  },
};

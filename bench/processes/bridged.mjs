// An application that prints through one library, and knows nothing of logweave. Usage: bridged.mjs FILE COUNT LIBRARY
// Its stdout and stderr lead to the file.
import { timeCalls } from "./timing.mjs";
import { fiveFields, LOGGER_NAMES, varyingMessage } from "./workloads.mjs";

const [, count, library = ""] = process.argv.slice(2);

/** @typedef {import("./workloads.mjs").Call} Call */

/** @param {(formats: typeof import("winston").format) => import("winston").Logform.Format} lastFormat @returns {Promise<Call>} */
async function winston(lastFormat) {
  const { createLogger, format, transports } = (await import("winston")).default;
  const root = createLogger({
    format: format.combine(format.timestamp(), lastFormat(format)),
    transports: [new transports.Console()],
  });
  const logs = LOGGER_NAMES.map((name) => root.child({ name }));
  return (index) => logs[index & 3].info(varyingMessage(index), fiveFields(index));
}

/** @type {Record<string, () => Promise<Call>>} */
const libraries = {
  async pino() {
    const root = (await import("pino")).default();
    const logs = LOGGER_NAMES.map((name) => root.child({ name }));
    return (index) => logs[index & 3].info(fiveFields(index), "order fetched");
  },
  "winston, JSON": () => winston((format) => format.json()),
  "winston, a template": () =>
    winston(({ printf }) =>
      printf(({ timestamp, level, name, message }) => `${timestamp} ${level} [${name}] ${message}`),
    ),
  async log4js() {
    const { default: log4js } = await import("log4js");
    log4js.configure({
      appenders: { out: { type: "stdout" } },
      categories: { default: { appenders: ["out"], level: "info" } },
    });
    const logs = LOGGER_NAMES.map((name) => log4js.getLogger(name));
    return (index) => logs[index & 3].info(varyingMessage(index), { count: index });
  },
  async debug() {
    const { default: debug } = await import("debug");
    debug.enable(LOGGER_NAMES.join(","));
    const logs = LOGGER_NAMES.map((name) => debug(name));
    return (index) => logs[index & 3]("%s: %d", varyingMessage(index), index);
  },
  console: async () => (index) => console.log("%s: %d", varyingMessage(index), index),
  "process.stdout.write": async () => (index) => process.stdout.write(`[INFO] ${varyingMessage(index)}\n`),
};

await timeCalls(await libraries[library](), Number(count), () => {});

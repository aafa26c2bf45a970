// A library writing to a file, by itself or through its bridge. Usage: bridged.mjs FILE COUNT LIBRARY alone|bridged
// stdout and stderr lead to the file too, which is how debug and console reach one.
import { contenders } from "./contenders.mjs";
import { messageOf, timeCalls } from "./timing.mjs";

const [file = "", count, library = "", mode] = process.argv.slice(2);

/** The libraries, printing as they do by default. @type {Record<string, () => Promise<(message: string, index: number) => void>>} */
const printing = {
  async pino() {
    const log = (await import("pino")).default({ base: { name: "shop" } });
    return (message, index) => log.info({ sku: "teapot", count: index }, message);
  },
  async winston() {
    const { createLogger, format, transports } = (await import("winston")).default;
    const log = createLogger({
      format: format.combine(format.timestamp(), format.json()),
      transports: [new transports.Console()],
    });
    return (message, index) => log.info(message, { sku: "teapot", count: index });
  },
  async log4js() {
    const log = (await import("log4js")).default.getLogger("shop");
    log.level = "info";
    return (message, index) => log.info(message, { sku: "teapot", count: index });
  },
  async debug() {
    process.env.DEBUG = "shop";
    const log = (await import("debug")).default("shop");
    return (message, index) => log("%s: %d", message, index);
  },
  console: async () => (message, index) => console.log("%s: %d", message, index),
};

if (mode === "alone" && library in contenders) {
  const log = await contenders[library](file);
  await timeCalls((index) => log.fields(messageOf(index), { sku: "teapot", count: index }), Number(count), log.close);
} else {
  let close = () => {};
  if (mode === "bridged") {
    ({ close } = await contenders.logweave(file));
    const bridge = await import(`@logweave/bridge-${library === "console" ? "stdio" : library}`);
    bridge[`${library}Binder`]().bind();
  }
  const log = await printing[library]();
  await timeCalls((index) => log(messageOf(index), index), Number(count), close);
}

// Each logger, set up to write JSON lines to a file in its fastest stock way.
import { closeSync, openSync, writeSync } from "node:fs";

/**
 * One library's calls. `log` is one of its own loggers, from `logger` or `child`.
 * @typedef {object} Contender
 * @property {(name: string) => any} logger
 * @property {(log: any, bound: Record<string, unknown>) => any} child
 * @property {(log: any, message: string) => void} plain
 * @property {(log: any, message: string, fields: object) => void} fields
 * @property {(log: any, message: string, error: Error) => void} error
 * @property {(log: any, message: string, fields: object) => void} disabled
 * @property {() => unknown} close Resolves when every byte is written.
 */

/** The calls that most libraries spell alike. @type {Omit<Contender, "logger" | "close">} */
const usualCalls = {
  child: (log, bound) => log.child(bound),
  plain: (log, message) => log.info(message),
  fields: (log, message, fields) => log.info(message, fields),
  error: (log, message, error) => log.info(message, error),
  disabled: (log, message, fields) => log.debug(message, fields),
};

/** A destination that joins lines into 32 KiB writes. @param {string} file */
function batched(file) {
  const fd = openSync(file, "a");
  let text = "";
  const flush = () => {
    writeSync(fd, text);
    text = "";
  };
  return {
    /** @param {string} line */
    write(line) {
      text += line;
      if (text.length >= 32768) flush();
    },
    close() {
      flush();
      closeSync(fd);
    },
  };
}

/** @param {import("@logweave/core").Sink} sink @returns {Promise<Contender>} */
async function logweave(sink) {
  const { Logger } = await import("@logweave/core");
  Logger.getLogger("").addHandler(sink);
  return { ...usualCalls, logger: (name) => Logger.getLogger(name), close: () => sink.close?.() };
}

/**
 * pino writes a name in place of its pid and hostname, as the others do.
 * @param {(pino: typeof import("pino")) => [import("pino").DestinationStream, () => unknown]} open
 * @returns {Promise<Contender>}
 */
async function pino(open) {
  const { default: create } = await import("pino");
  const [destination, close] = open(create);
  const root = create({ base: null }, destination);
  return {
    ...usualCalls,
    logger: (name) => root.child({ name }),
    fields: (log, message, fields) => log.info(fields, message),
    error: (log, message, error) => log.info(error, message),
    disabled: (log, message, fields) => log.debug(fields, message),
    close,
  };
}

/** @param {string} dest @param {number} minLength */
const stockPino = (dest, minLength) =>
  pino(({ destination }) => {
    const stream = destination({ dest, sync: true, minLength });
    return [stream, () => stream.flushSync()];
  });

/** @type {Record<string, (file: string) => Promise<Contender>>} */
export const contenders = {
  async logweave(file) {
    const { fileSink, JsonRenderer } = await import("@logweave/core");
    return logweave(fileSink(file, new JsonRenderer()));
  },

  "flight recorder": async (file) => logweave((await import("@logweave/spool")).flightRecorder(file)),

  pino: (file) => stockPino(file, 4096),

  "pino, unbuffered": (file) => stockPino(file, 0),

  "pino, hand-batched": (file) =>
    pino(() => {
      const destination = batched(file);
      return [destination, destination.close];
    }),

  async LogTape(file) {
    const { configure, dispose, getLogger, jsonLinesFormatter } = await import("@logtape/logtape");
    const { getStreamFileSink } = await import("@logtape/file");
    await configure({
      sinks: { file: getStreamFileSink(file, { formatter: jsonLinesFormatter }) },
      loggers: [
        { category: [], lowestLevel: "info", sinks: ["file"] },
        { category: ["logtape", "meta"], lowestLevel: "fatal" },
      ],
    });
    return {
      ...usualCalls,
      logger: (name) => getLogger(name.split(".")),
      child: (log, bound) => log.with(bound),
      error: (log, message, error) => log.info(message, { error }),
      close: dispose,
    };
  },

  async winston(file) {
    const { default: winston } = await import("winston");
    const transport = new winston.transports.File({ filename: file });
    const format = winston.format.combine(winston.format.timestamp(), winston.format.json());
    const root = winston.createLogger({ format, transports: [transport] });
    return {
      ...usualCalls,
      logger: (name) => root.child({ name }),
      // Ending a logger that is behind makes its File transport throw. Timing lasts until the process is idle anyway.
      close() {},
    };
  },

  async log4js(file) {
    const { default: log4js } = await import("log4js");
    // It ships no JSON layout; this is the smallest one that keeps what the others write.
    log4js.addLayout("json", () => ({ startTime, level, categoryName, context, data, error }) => {
      const [msg, fields] = data;
      return JSON.stringify({
        time: startTime,
        level: level.levelStr,
        name: categoryName,
        msg,
        ...context,
        ...fields,
        stack: error?.stack,
      });
    });
    log4js.configure({
      appenders: { file: { type: "file", filename: file, layout: { type: "json" } } },
      categories: { default: { appenders: ["file"], level: "info" } },
    });
    return {
      ...usualCalls,
      logger: (name) => log4js.getLogger(name),
      child(log, bound) {
        const child = log4js.getLogger(log.category);
        for (const [key, value] of Object.entries(bound)) child.addContext(key, value);
        return child;
      },
      close: () => new Promise((done) => log4js.shutdown(done)),
    };
  },
};

// Each logger, set up to write JSON lines to a file in its fastest stock way.
import { closeSync, openSync, writeSync } from "node:fs";

/**
 * @typedef {object} Contender
 * @property {(message: string) => void} plain
 * @property {(message: string, fields: object) => void} fields
 * @property {(bound: Record<string, unknown>) => (message: string) => void} child
 * @property {(message: string, error: Error) => void} error
 * @property {(message: string, fields: object) => void} disabled
 * @property {() => unknown} close Resolves when every byte is written.
 */

/** A destination that joins lines into 32 KB writes. @param {string} file */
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
  const log = Logger.getLogger("shop");
  return {
    plain: (message) => log.info(message),
    fields: (message, fields) => log.info(message, fields),
    child(bound) {
      const child = log.child(bound);
      return (message) => child.info(message);
    },
    error: (message, error) => log.info(message, error),
    disabled: (message, fields) => log.fine(message, fields),
    close: () => sink.close?.(),
  };
}

/**
 * pino writes a name in place of its pid and hostname, as the others do.
 * @param {(pino: typeof import("pino")) => [import("pino").DestinationStream, () => unknown]} open
 * @returns {Promise<Contender>}
 */
async function pino(open) {
  const { default: create } = await import("pino");
  const [destination, close] = open(create);
  const log = create({ base: { name: "shop" } }, destination);
  return {
    plain: (message) => log.info(message),
    fields: (message, fields) => log.info(fields, message),
    child(bound) {
      const child = log.child(bound);
      return (message) => child.info(message);
    },
    error: (message, error) => log.info(error, message),
    disabled: (message, fields) => log.debug(fields, message),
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
        { category: "shop", lowestLevel: "info", sinks: ["file"] },
        { category: ["logtape", "meta"], lowestLevel: "fatal" },
      ],
    });
    const log = getLogger("shop");
    return {
      plain: (message) => log.info(message),
      fields: (message, fields) => log.info(message, /** @type {{}} */ (fields)),
      child(bound) {
        const child = log.with({ ...bound });
        return (message) => child.info(message);
      },
      error: (message, error) => log.info(message, { error }),
      disabled: (message, fields) => log.debug(message, /** @type {{}} */ (fields)),
      close: dispose,
    };
  },

  async winston(file) {
    const { default: winston } = await import("winston");
    const transport = new winston.transports.File({ filename: file });
    const format = winston.format.combine(winston.format.timestamp(), winston.format.json());
    const log = winston.createLogger({ format, transports: [transport] });
    return {
      plain: (message) => log.info(message),
      fields: (message, fields) => log.info(message, fields),
      child(bound) {
        const child = log.child(bound);
        return (message) => child.info(message);
      },
      error: (message, error) => log.info(message, error),
      disabled: (message, fields) => log.debug(message, fields),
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
    const log = log4js.getLogger("shop");
    return {
      plain: (message) => log.info(message),
      fields: (message, fields) => log.info(message, fields),
      child(bound) {
        const child = log4js.getLogger("shop");
        for (const [key, value] of Object.entries(bound)) child.addContext(key, value);
        return (message) => child.info(message);
      },
      error: (message, error) => log.info(message, error),
      disabled: (message, fields) => log.debug(message, fields),
      close: () => new Promise((done) => log4js.shutdown(done)),
    };
  },

  /** Reads the clock and batches a constant line. */
  async floor(file) {
    const { write, close } = batched(file);
    const line = '{"time":"2026-01-02T03:04:05.678Z","level":"INFO","logger":"shop","msg":"item added"}\n';
    /** @param {string} text */
    const logOf = (text) => () => void (Date.now() > 0 && write(text));
    const log = logOf(line);
    const child = (/** @type {object} */ bound) => logOf(`${JSON.stringify({ ...JSON.parse(line), ...bound })}\n`);
    return { plain: log, fields: log, child, error: log, disabled() {}, close };
  },
};

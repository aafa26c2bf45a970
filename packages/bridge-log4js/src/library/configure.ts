import { patch } from "@logweave/core/bridge";
import { kindOf, seemsToPrint, setKind } from "./appenders.ts";
import { currentPassage } from "./passage.ts";
import type { Appender, Config, Copy, Layout, LoggingEvent } from "./shapes.ts";

/** Appenders that only pass events on, besides any custom one that names an `appender`. */
const HARMLESS_IN_WORKERS = new Set(["console", "stdout", "stderr", "logLevelFilter", "categoryFilter", "noLogFilter"]);

/** Copies in this cluster worker whose appenders are stand-ins with the real filters and layouts. */
const rehearsing = new WeakSet<Copy["clustering"]>();

export const hasStandIns = (copy: Copy): boolean => rehearsing.has(copy.clustering);

/** Has a hand in every `configure()` from now on, while `isBound()`. Returns the undo. */
export function watchConfiguration(copy: Copy, isBound: () => boolean): () => void {
  const { configuration, clustering } = copy;
  return patch(configuration, "configure", (configure) => (config: Config) => {
    rehearsing.delete(clustering);
    if (!isBound() || typeof config?.appenders !== "object") return configure.call(configuration, config);
    const worker = isWorker(config);
    if (worker) useStandIns(config);
    const undo = patch(
      clustering,
      "onlyOnMaster",
      (onlyOnMaster) => (create: () => Appender, otherwise: Appender) =>
        gated(copy, () => (worker ? create() : onlyOnMaster.call(clustering, create, otherwise))),
    );
    try {
      configure.call(configuration, config);
      if (worker) rehearsing.add(clustering);
    } finally {
      undo();
    }
  });
}

function isWorker({ disableClustering, pm2, pm2InstanceVar = "NODE_APP_INSTANCE" }: Config): boolean {
  if (disableClustering || (pm2 && process.env[pm2InstanceVar] === "0")) return false;
  return (process.getBuiltinModule("node:cluster") as unknown as { isWorker: boolean }).isWorker;
}

/**
 * A worker makes no appenders: it sends its events to the primary. To obey filters and layouts it needs them, so it
 * gets the filters, and in place of each destination a stdout appender with that one's layout, whose output is held back.
 * The configuration is log4js's own copy.
 */
function useStandIns({ appenders = {} }: Config): void {
  for (const appender of Object.values(appenders ?? {})) {
    const wraps = appender?.appender !== undefined && appender.type !== "multiprocess";
    if (appender?.type && !wraps && !HARMLESS_IN_WORKERS.has(appender.type as string)) appender.type = "stdout";
  }
}

/** Makes an appender. A foreign destination gets a gate, which tells a passage that it was reached, and can shut. */
function gated(copy: Copy, create: () => Appender): Appender {
  let layout: Layout | undefined;
  let wraps = false;
  const undos = [
    // Every search for another appender starts with `has`.
    patch(copy.appenders, "has", (has) => (name: string) => {
      wraps = true;
      return has.call(copy.appenders, name);
    }),
    patch(copy.layouts, "layout", (make) => (name: string, config: unknown) => {
      layout = make.call(copy.layouts, name, config);
      return layout;
    }),
  ];
  let appender: Appender;
  try {
    appender = create();
  } finally {
    for (const undo of undos) undo();
  }
  if (typeof appender !== "function" || kindOf(appender) !== "foreign") return appender;
  if (wraps && appender.shutdown === undefined) {
    setKind(appender, "filter");
    return appender;
  }
  const prints = seemsToPrint(appender);
  const gate = (event: LoggingEvent): void => {
    const passage = currentPassage();
    if (!passage?.dry || prints) appender(event);
    if (passage === undefined) return;
    if (layout === undefined) passage.reached ??= event;
    else passage.written ??= textOf(layout(event));
  };
  setKind(gate, "gate");
  // Through the prototype, `shutdown` and all else stay the appender's own.
  return Object.setPrototypeOf(gate, appender);
}

/** A layout for a network appender often gives an object. */
function textOf(output: unknown): string {
  return typeof output === "string" ? output : process.getBuiltinModule("node:util").inspect(output, { depth: null });
}

import { patch } from "@logweave/core/bridge";
import { kindOf, setKind } from "./appenders.ts";
import { gated, isStockConsole } from "./gates.ts";
import type { Appender, AppenderConfig, Config, Copy } from "./shapes.ts";

/** The appenders that were made in this cluster worker, though log4js itself would have made none. */
const standIns = new WeakSet<Appender>();
const NOWHERE = { configure: () => () => {} };

export const hasStandIns = ({ appenders }: Copy): boolean => standIns.has(appenders.values().next().value as Appender);

/** Has a hand in every `configure()` from now on, while `isBound()`. Returns the undo. */
export function watchConfiguration(copy: Copy, isBound: () => boolean): () => void {
  const { configuration } = copy;
  return patch(configuration, "configure", (configure) => (config: Config) => {
    const usable = isBound() && typeof config?.appenders === "object" && config.appenders !== null;
    const undos = usable ? watchCreation(copy, config) : [];
    try {
      configure.call(configuration, config);
    } finally {
      for (const undo of undos) undo();
    }
  });
}

function watchCreation(copy: Copy, config: Config): (() => void)[] {
  const { appenders, clustering } = copy;
  const worker = isWorker(config);
  if (worker) Object.values(config.appenders ?? {}).forEach(useStandIn);
  // Every search for an appender, which makes it if need be, starts with `has`.
  let sought = "";
  let searches = 0;
  return [
    patch(appenders, "has", (has) => (name: string) => {
      sought = name;
      searches++;
      return has.call(appenders, name);
    }),
    patch(clustering, "onlyOnMaster", (onlyOnMaster) => (create: () => Appender, otherwise: Appender) => {
      const [own, before] = [config.appenders?.[sought], searches];
      let appender = worker ? create() : onlyOnMaster.call(clustering, create, otherwise);
      if (typeof appender !== "function" || own === undefined) return appender;
      if (searches === before && !namesAnother(own)) appender = gated(copy, appender, own);
      else if (kindOf(appender) !== "levelFilter") setKind(appender, "filter");
      if (worker) standIns.add(appender);
      return appender;
    }),
  ];
}

const namesAnother = (config: AppenderConfig): boolean => config.appender !== undefined;

function isWorker({ disableClustering, pm2, pm2InstanceVar = "NODE_APP_INSTANCE" }: Config): boolean {
  if (disableClustering || (pm2 && process.env[pm2InstanceVar] === "0")) return false;
  return (process.getBuiltinModule("node:cluster") as unknown as { isWorker: boolean }).isWorker;
}

/**
 * A worker makes no appenders: it sends its events to the primary. To obey filters and layouts it needs them, so it
 * gets the filters and consoles, and for each file or server a gate that leads nowhere. This is log4js's own copy
 * of the configuration.
 */
function useStandIn(config: AppenderConfig | undefined): void {
  if (!config?.type || isStockConsole(config) || (namesAnother(config) && config.type !== "multiprocess")) return;
  config.type = NOWHERE;
  config.appender = undefined;
}

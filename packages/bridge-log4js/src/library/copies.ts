import { warn, watchCopies } from "@logweave/core/bridge";
import { type Copy, hasMethods, isLog4js, isLogger, type Log4js } from "./types.ts";

const MODULES = ["console", "stdout", "stderr", "logLevelFilter", "categoryFilter", "noLogFilter"];

/** Calls back for each copy of log4js, loaded already or later. Returns the undo. */
export function watchLog4js(found: (copy: Copy, log4js: Log4js) => void): () => void {
  return watchCopies("lib/log4js.js", (log4js, file) => {
    // Other packages have a file of that name, for their log4js plug-in.
    if (!isLog4js(log4js)) return;
    const copy = copyAt(file);
    if (copy !== undefined) found(copy, log4js);
    else warn(`${file} is not captured: this version of log4js is not one that the bridge knows`);
  });
}

/** The inner modules of this log4js, unless it is bundled or of a version that the bridge does not know. */
export function copyOf(log4js: Log4js): Copy | undefined {
  let copy: Copy | undefined;
  const stop = watchCopies("lib/log4js.js", (exports, file) => {
    if (exports === log4js) copy = copyAt(file);
  });
  stop();
  return copy;
}

/** Only reads the cache: all these files were loaded by the main one. */
function copyAt(file: string): Copy | undefined {
  const { cache } = process.getBuiltinModule("node:module").createRequire(file);
  const { join } = process.getBuiltinModule("node:path");
  const inner = (name: string) => cache[join(file, "..", `${name}.js`)]?.exports;
  const copy: Copy = {
    logger: inner("logger")?.prototype,
    levels: inner("levels"),
    appenders: inner("appenders/index"),
    layouts: inner("layouts"),
    adapters: inner("appenders/adapters"),
    modules: new Map(MODULES.map((type) => [type, inner(`appenders/${type}`)])),
    configuration: inner("configuration"),
    categories: inner("categories"),
    clustering: inner("clustering"),
  };
  const known =
    isLogger(copy.logger) &&
    hasMethods(copy.levels, "getLevel") &&
    hasMethods(copy.appenders, "get", "set") &&
    hasMethods(copy.layouts, "layout") &&
    hasMethods(copy.adapters, "modifyConfig") &&
    hasMethods(copy.configuration, "configure") &&
    hasMethods(copy.categories, "appendersForCategory", "getLevelForCategory") &&
    hasMethods(copy.clustering, "isMaster", "send", "onlyOnMaster");
  return known ? copy : undefined;
}

/** Whether there is an appender that no category names, which another one must then pass events to. */
export function hasFilters({ appenders, categories }: Copy): boolean {
  const named = new Set([...categories.values()].flatMap((category) => category.appenders));
  return [...appenders.values()].some((appender) => !named.has(appender));
}

const STOCK_LAYOUTS = new Set(["messagePassThrough", "basic", "colored", "coloured", "pattern", "dummy"]);

/** Whether the application has called `addLayout`. */
export function hasAddedLayouts({ layouts }: Copy): boolean {
  // `layout(name)` calls the method of that name on the table of layouts, so valueOf gives the table.
  return Object.keys(layouts.layout("valueOf") ?? { unknown: true }).some((name) => !STOCK_LAYOUTS.has(name));
}

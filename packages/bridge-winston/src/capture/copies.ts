import { type Hooks, patch, warn, watchCopies } from "@logweave/core/bridge";
import type { Container, Winston, WinstonLogger } from "../library/types.ts";
import { hasMethods, isContainer, isLogger, isWinston, ownerOf, rootOf } from "../library/types.ts";
import { setCategory } from "./names.ts";
import { noteConsoleClass } from "./quiet-console.ts";
import { STOCK_FORMATS, watchStockFormat } from "./stock-formats.ts";

/** Finds each copy of winston, loaded or included, and calls back once with the prototype of its loggers. */
export function findCopies(hooks: Hooks<unknown>, found: (prototype: WinstonLogger) => void): void {
  const seen = new WeakSet<object>();
  const isNew = (value: object): boolean => !seen.has(value) && Boolean(seen.add(value));
  const addLogger = (logger: WinstonLogger, category?: unknown): void => {
    if (!isLogger(logger)) return;
    if (typeof category === "string" && category !== "") setCategory(logger, category);
    const prototype = ownerOf(logger, "_addDefaultMeta");
    if (isNew(prototype)) found(prototype);
  };
  const watchContainers = (prototype: Container): void => {
    if (!hasMethods(prototype, "add") || !isNew(prototype)) return;
    const naming = (add: Container["add"]) =>
      function (this: Container, id: unknown, ...rest: unknown[]) {
        const logger = add.call(this, id, ...rest);
        if (hooks.current() !== undefined) addLogger(logger, id);
        return logger;
      };
    hooks.onUnbind(patch(prototype, "add", naming));
  };
  const addContainer = (container: unknown): void => {
    if (!isContainer(container)) return;
    watchContainers(Object.getPrototypeOf(container));
    for (const [id, logger] of container.loggers) addLogger(logger, id);
  };
  const addFormat = (name: string, factory: unknown): void => hooks.onUnbind(watchStockFormat(name, factory));

  const watch = (path: string, action: (exports: never, file: string) => void): void =>
    hooks.onUnbind(watchCopies(path, action as (exports: unknown, file: string) => void));
  watch("lib/winston/logger.js", (exports: { prototype?: unknown } | undefined, file) => {
    if (isLogger(exports?.prototype)) addLogger(exports.prototype);
    else warn(`${file} is not captured: this version of winston is not one that the bridge knows`);
  });
  watch("lib/winston/container.js", (exports: { prototype: Container }) => watchContainers(exports?.prototype));
  watch("lib/winston/transports/console.js", noteConsoleClass);
  watch("lib/winston.js", (exports: Winston | undefined) => addContainer(exports?.loggers));
  for (const name of STOCK_FORMATS) {
    const file = name.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
    watch(`logform/${file}.js`, (factory) => addFormat(name, factory));
  }
  hooks.onInclude((item) => {
    if (isWinston(item)) {
      addLogger(item.createLogger());
      addContainer(item.loggers);
      for (const name of STOCK_FORMATS) addFormat(name, item.format[name]);
    } else if (isLogger(item)) addLogger(rootOf(item));
    else addContainer(item);
  });
}

import { type Hooks, patch, watchCopies } from "@logweave/core/bridge";
import { shared, warn } from "@logweave/core/internal";
import { type Container, hasMethods, isLogger, ownerOf, rootOf, type WinstonLogger } from "./shapes.ts";
import { STOCK_FORMATS, watchFormat } from "./stock-formats.ts";

interface Winston {
  readonly loggers: Container;
  readonly format: Readonly<Record<string, unknown>>;
  createLogger(): WinstonLogger;
}

let known: WeakMap<object, string> | undefined;

function categories(): WeakMap<object, string> {
  known ??= shared("winston.categories", () => new WeakMap());
  return known;
}

/** The name under which a container holds the logger. */
export const categoryOf = (logger: WinstonLogger): string | undefined => categories().get(logger);

const isWinston = (value: unknown): value is Winston => hasMethods(value, "createLogger", "format");
const isContainer = (value: unknown): value is Container =>
  hasMethods(value, "add", "get", "has") && (value as Container).loggers instanceof Map;

/** Whether `include` can use this. */
export const isIncludable = (value: unknown): boolean => isWinston(value) || isContainer(value) || isLogger(value);

/** Finds each copy of winston, loaded or included, and calls back once with the prototype of its loggers. */
export function findCopies(
  hooks: Hooks<{ readonly include: readonly unknown[] }>,
  found: (prototype: WinstonLogger) => void,
): void {
  const seen = new WeakSet<object>();
  const isNew = (value: object): boolean => !seen.has(value) && Boolean(seen.add(value));
  const addLogger = (logger: WinstonLogger): void => {
    const prototype = ownerOf(logger, "_addDefaultMeta");
    if (isNew(prototype)) found(prototype);
  };
  const name = (id: unknown, logger: WinstonLogger): void => {
    if (!isLogger(logger)) return;
    if (typeof id === "string" && id !== "") categories().set(logger, id);
    addLogger(logger);
  };
  const watchContainers = (prototype: Container): void => {
    if (!hasMethods(prototype, "add") || !isNew(prototype)) return;
    const undo = patch(
      prototype,
      "add",
      (add) =>
        function (this: Container, id: unknown, ...rest: unknown[]) {
          const logger = add.call(this, id, ...rest);
          if (hooks.current() !== undefined) name(id, logger);
          return logger;
        },
    );
    hooks.onUnbind(undo);
  };
  const addContainer = (container: unknown): void => {
    if (!isContainer(container)) return;
    watchContainers(Object.getPrototypeOf(container));
    for (const [id, logger] of container.loggers) name(id, logger);
  };
  const addFormat = (format: string, factory: unknown): void => hooks.onUnbind(watchFormat(format, factory));
  const addIncluded = (): void => {
    for (const value of hooks.current()?.options.include ?? []) {
      if (!isNew(value as object)) continue;
      if (isWinston(value)) {
        addLogger(value.createLogger());
        addContainer(value.loggers);
        for (const format of STOCK_FORMATS) addFormat(format, value.format[format]);
      } else if (isLogger(value)) addLogger(rootOf(value));
      else addContainer(value);
    }
  };

  const watch = (path: string, action: (exports: never, file: string) => void): void =>
    hooks.onUnbind(watchCopies(path, action as (exports: unknown, file: string) => void));
  watch("lib/winston/logger.js", (exports: { prototype?: unknown } | undefined, file) => {
    if (isLogger(exports?.prototype)) addLogger(exports.prototype);
    else warn(`${file} is not captured: this version of winston is not one that the bridge knows`);
  });
  watch("lib/winston/container.js", (exports: { prototype: Container }) => watchContainers(exports?.prototype));
  watch("lib/winston.js", (exports: Winston | undefined) => addContainer(exports?.loggers));
  for (const format of STOCK_FORMATS) {
    const file = format.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
    watch(`logform/${file}.js`, (factory) => addFormat(format, factory));
  }
  addIncluded();
  hooks.onChange(addIncluded);
}

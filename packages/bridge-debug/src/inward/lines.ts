import type { Level } from "@logweave/core";
import { consoleArguments, type Hooks, type Inlet, patch } from "@logweave/core/bridge";
import { isError, withheldOutput, withoutColour } from "@logweave/core/internal";
import {
  type Factory,
  type FormatArgs,
  type Instance,
  isStockFormat,
  isStockLog,
  type Log,
  OUTWARD,
} from "../library/insides.ts";

/** A binder's options, checked. */
export interface Settings {
  readonly exclusive: boolean;
  /** The level of every line. */
  readonly level: Level;
  readonly include: readonly unknown[];
}

/** What a debugSink needs in order not to write a captured line twice. */
export interface Written {
  /** The application's own `log`, which has the line already. */
  readonly log: Log;
}

/**
 * Captures the lines of one copy of debug, until unbinding. The hook is `formatArgs`, the one function that every line
 * passes: `log` can be replaced on each instance.
 */
export function hookLines(factory: Factory, hooks: Hooks<Settings>, forced: (instance: Instance) => boolean): void {
  const stockLogs = new WeakMap<Log, boolean>();
  const isStock = (log: Log): boolean => {
    const stock = stockLogs.get(log) ?? isStockLog(log);
    if (!stockLogs.has(log)) stockLogs.set(log, stock);
    return stock;
  };

  /** A leading Error, which debug has turned into its stack by the time of `formatArgs`. */
  let leading: Error | undefined;
  hooks.onUnbind(
    patch(factory, "coerce", (coerce) => (value: unknown) => {
      const coerced = coerce.call(factory, value);
      if (isError(value)) leading = coerced === (value.stack || value.message) ? value : undefined;
      else leading = undefined;
      return coerced;
    }),
  );

  /** The application's own `formatArgs` is running, and may call an earlier hook as the one it wraps. */
  let formatting = false;
  const formatWith = (format: FormatArgs, instance: Instance, args: unknown[]): void => {
    formatting = true;
    try {
      format.call(instance, args);
    } finally {
      formatting = false;
    }
  };
  const hookOf = (format: FormatArgs): FormatArgs => {
    const stockFormat = isStockFormat(format);
    return function (args) {
      if (formatting || hooks.current() === undefined) return format.call(this, args);
      const error = leading;
      leading = undefined;
      const inlet = hooks.inlet();
      const onlyForTree = forced(this);
      if (inlet === undefined && (!onlyForTree || this[OUTWARD])) return formatWith(format, this, args);
      const log = this.log || factory.log;
      if (inlet !== undefined) {
        const custom = !isStock(log) && !onlyForTree && !inlet.options.exclusive;
        if (stockFormat && !custom) emitArguments(inlet, this, args, error, factory.inspectOpts);
        else {
          const given = args.slice();
          formatWith(format, this, args);
          const printed = custom ? withheldOutput(() => log.apply(this, args)) : undefined;
          const origin = custom && printed === undefined ? { log } : undefined;
          // What would have been printed is all that may be shown: the application's functions may have masked it.
          const text = bare(printed ?? textOf(args, factory.inspectOpts), this.namespace);
          const unchanged = text === bare(textOf(given, factory.inspectOpts));
          if (unchanged) emitArguments(inlet, this, given, error, factory.inspectOpts, origin);
          else inlet.emit(inlet.options.level, text, { name: this.namespace, requested: true, origin });
        }
      }
      skipLog(this);
    };
  };

  // An accessor, so that a `formatArgs` that the application sets while bound is hooked too.
  let format = factory.formatArgs;
  let hook = hookOf(format);
  const formats = new WeakMap([[hook, format]]);
  Object.defineProperty(factory, "formatArgs", {
    configurable: true,
    enumerable: true,
    get: () => hook,
    set(value: FormatArgs) {
      format = formats.get(value) ?? value;
      hook = hookOf(format);
      formats.set(hook, format);
    },
  });
  hooks.onUnbind(() => Object.defineProperty(factory, "formatArgs", { value: format, writable: true }));
}

/** Straight after `formatArgs`, debug calls the instance's `log` if it has one. This one only takes itself off. */
function skipLog(instance: Instance): void {
  const { log } = instance;
  instance.log = () => {
    instance.log = log;
  };
}

function emitArguments(
  inlet: Inlet<Settings>,
  instance: Instance,
  args: unknown[],
  leading: Error | undefined,
  inspectOptions: object | undefined,
  origin?: Written,
): void {
  // With colours on, debug has put them into the text of %o and %O.
  if (instance.useColors) args[0] = withoutColour(args[0] as string);
  let content = args[0];
  let thrown: Error | undefined;
  if (leading !== undefined) ({ content, thrown } = consoleArguments([leading, ...args.slice(1)]));
  else if (args.some(isError)) ({ content, thrown } = consoleArguments(args));
  else if (args.length > 1) content = bare(textOf(args, inspectOptions));
  const name = String(instance.namespace);
  inlet.emit(inlet.options.level, content, { name, thrown, requested: true, origin });
}

/** The text that debug's own `log` makes. */
function textOf(args: unknown[], inspectOptions: object = {}): string {
  return process.getBuiltinModule("node:util").formatWithOptions(inspectOptions, ...args);
}

const DATE = /^(?:\d{4}-\d\d-\d\dT[\d:.]+Z|\w{3}, \d\d \w{3} \d{4} [\d:]+ GMT) /;

/** The text without colours and, given the namespace, without what debug puts around a message. */
function bare(text: string, namespace?: string): string {
  const plain = withoutColour(text);
  if (namespace === undefined) return plain;
  const line = plain.replace(/\r?\n$/, "");
  const indented = `  ${namespace} `;
  if (line.startsWith(indented))
    return line
      .slice(indented.length)
      .replaceAll(`\n${indented}`, "\n")
      .replace(/ \+\d+(ms|[smhd])$/, "");
  const undated = line.replace(DATE, "");
  return undated.startsWith(`${namespace} `) ? undated.slice(namespace.length + 1) : line;
}

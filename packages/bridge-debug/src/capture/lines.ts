import { type Hooks, interceptOutput, isError, isOutputHooked, patch, shared } from "@logweave/core/bridge";
import { type Factory, type FormatArgs, type Instance, OF_SINK } from "../library/types.ts";
import { emit, type Settings, textOf } from "./record.ts";

/**
 * Captures the lines of one copy of debug, until unbinding. The hook is `formatArgs`, the one function that every line
 * passes: `log` can be replaced on each instance. `forced` tells whether an instance is on only for the tree.
 */
export function hookLines(
  factory: Factory,
  hooks: Hooks<Settings>,
  forced: (instance: Instance) => boolean,
  justLoaded: boolean,
): void {
  // debug's own two functions need not run. They are known for its own only if nobody can have replaced them yet, and
  // while no variable changes where they write or how deep they look.
  const stock = shared("debug.stock", () => new WeakSet<object>());
  const { DEBUG_FD, DEBUG_DEPTH, DEBUG_SHOW_HIDDEN } = process.env;
  if (justLoaded && !(DEBUG_FD ?? DEBUG_DEPTH ?? DEBUG_SHOW_HIDDEN)) stock.add(factory.log).add(factory.formatArgs);

  let pattern: unknown;
  let leading: Error | undefined;
  let replacements: [string, string][] = [];
  let filled = 0;
  // Every line starts here.
  const undoCoerce = patch(factory, "coerce", (coerce) => (value: unknown) => {
    pattern = coerce.call(factory, value);
    const printsMessage =
      isError(value) && typeof value.message === "string" && String(pattern).includes(value.message);
    leading = printsMessage && pattern === (value.stack || value.message) ? value : undefined;
    filled = 0;
    return pattern;
  });
  hooks.onUnbind(undoCoerce);
  // These two make text of a value before `formatArgs`. The application's own `log` gets that text as it is.
  for (const letter of ["o", "O"]) {
    const undo = patch(
      factory.formatters,
      letter,
      (format) =>
        function (this: Instance, value: unknown): string {
          const inlet = hooks.inlet();
          const before = typeof pattern === "string" && typeof value !== "object" ? pattern.split(/%[oO]/)[filled] : "";
          filled++;
          const text = format.call(this, value);
          if (inlet === undefined) return text;
          const [, shown] = inlet.redact([`${before?.replaceAll("%", "")}%o`, value]);
          const deep =
            inlet.options.whole &&
            Object.create(this, { inspectOpts: { value: { depth: 32, maxArrayLength: null, maxStringLength: null } } });
          if (deep || !Object.is(shown, value)) replacements.push([text, format.call(deep || this, shown)]);
          return text;
        },
    );
    hooks.onUnbind(undo);
  }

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
  const hookOf = (format: FormatArgs): FormatArgs =>
    function (args) {
      if (formatting || hooks.current() === undefined) return format.call(this, args);
      const call = { instance: this, args: args.slice(), inspectOptions: factory.inspectOpts, leading, replacements };
      [leading, replacements] = [undefined, []];
      const inlet = hooks.inlet();
      const onlyForTree = forced(this);
      if (inlet === undefined && (!onlyForTree || this[OF_SINK])) return formatWith(format, this, args);
      if (inlet === undefined) return skipLog(this);
      const log = this.log || factory.log;
      const runsLog = !onlyForTree && (stock.has(log) ? isOutputHooked() : !inlet.options.exclusive);
      if (!runsLog && stock.has(format)) emit(inlet, call);
      else {
        formatWith(format, this, args);
        const printed = runsLog ? interceptOutput(() => log.apply(this, args)) : undefined;
        emit(inlet, call, runsLog && !printed ? log : undefined, printed?.text ?? textOf(args, factory.inspectOpts));
      }
      skipLog(this);
    };

  // An accessor, so that a `formatArgs` that the application sets while bound is hooked too.
  let format = factory.formatArgs;
  let hook = hookOf(format);
  const formats = new WeakMap([[hook, format]]);
  Object.defineProperty(factory, "formatArgs", {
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

import { Level } from "@logweave/core";
import {
  binder,
  copyAsPrinted,
  interceptOutput,
  isPlainObject,
  patch,
  rebuildError,
  watchCopies,
} from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";

/** bunyan's methods in order; their numbers are 10, 20 ... 60. */
const METHODS = ["trace", "debug", "info", "warn", "error", "fatal"];

/** The parts of one of bunyan's lines, which it prints as JSON. @param {any} line */
function partsOf({ name: _name, level: _level, time: _time, v: _version, msg, ...rest }) {
  const { err, ...fields } = /** @type {any} */ (copyAsPrinted(rest, { printer: "json" }));
  return { message: msg, fields, thrown: isPlainObject(err) ? rebuildError(err) : err };
}

/** @param {import("@logweave/core/bridge").Hooks<unknown>} hooks @param {any} prototype */
function hook(hooks, prototype) {
  // Every line passes _emit after the serializers, so what those removed stays removed.
  /** @type {(emit: Function) => (this: any, line: any, textOnly?: boolean) => unknown} */
  const capture = (emit) =>
    function (line, textOnly) {
      const inlet = hooks.inlet();
      if (!inlet || textOnly) return emit.call(this, line, textOnly);
      // The record replaces stdout and stderr. The logger's other streams go on, and may print after masking something.
      const streams = this.streams.filter(
        (/** @type {any} */ { stream }) => ![process.stdout, process.stderr].includes(stream),
      );
      const others = Object.create(this, { streams: { value: streams } });
      const printed = streams.length > 0 ? interceptOutput(() => emit.call(others, line)) : undefined;
      const level = Level.parse(METHODS[line.level / 10 - 1] ?? "info");
      const { message, fields, thrown } = printed ? parseLine(printed.text) : partsOf(line);
      inlet.emit(level, message, { name: line.name, fields, thrown, millis: Number(line.time) });
      return undefined;
    };
  hooks.onUnbind(patch(prototype, "_emit", capture));

  // A level set in the tree stands in for the logger's own, for the length of a call.
  for (const method of METHODS) {
    /** @type {(log: Function) => (this: any, ...args: unknown[]) => unknown} */
    const follow = (log) =>
      function (...args) {
        const override = hooks.inlet()?.override(this?.fields?.name);
        if (!override) return log.apply(this, args);
        const _level = Level.parse(method).value >= override.value ? 0 : Infinity;
        return log.apply(Object.create(this, { _level: { value: _level } }), args);
      };
    hooks.onUnbind(patch(prototype, method, follow));
  }
}

/** @type {import("@logweave/core/bridge").Bridge<unknown>} */
const bridge = {
  source: "bunyan",
  install(hooks) {
    /** @param {any} bunyan */
    const found = (bunyan) => typeof bunyan?.prototype?._emit === "function" && hook(hooks, bunyan.prototype);
    hooks.onUnbind(watchCopies("lib/bunyan.js", found));
  },
};

/** @param {import("@logweave/core").LevelLike} [level] @param {import("@logweave/core").Sink} [sink] */
export const bunyanBinder = (level, sink) => binder(bridge, level, sink, {});

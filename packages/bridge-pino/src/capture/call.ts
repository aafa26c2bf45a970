import type { Level } from "@logweave/core";
import { type BinderOptions, type Inlet, interceptOutput, reportDropped, shared, warn } from "@logweave/core/bridge";
import type { LevelOf } from "../library/levels.ts";
import { type Destination, HOOKS, type WriteCall } from "../library/types.ts";
import { type LineTarget, noteWhileOpening, targetOf, targetsOf, writeTo } from "./destinations.ts";
import { lineWithoutJson } from "./direct-line.ts";
import { type Event, eventOf } from "./event.ts";
import type { LoggerCache } from "./logger-cache.ts";
import { Collector, readLine } from "./written-line.ts";

/** A binder's options, checked. */
export interface Settings extends BinderOptions {
  readonly levelOf: LevelOf;
}

/** One call of a logging method. */
export interface Call extends WriteCall {
  readonly cache: LoggerCache;
  /** pino's threshold would have dropped it, so it is for the tree alone. */
  readonly forced: boolean;
}

/** What a pinoSink needs in order not to write a captured line twice. */
export interface AlreadyWritten {
  readonly destination: Destination;
  readonly text: string;
  readonly call: Collector;
  readonly event: Event;
  /** The streams that have the line already. */
  readonly reached: readonly Destination[];
}

const NOT_CAPTURED =
  "a pino logger is not captured, as a pipeline or transform may be masking its lines: --whole captures it";

let fedBySinks: WeakSet<Destination> | undefined;

/** The destinations that a pinoSink writes to. A line meant for one of these is kept as pino made it. */
export function sinkDestinations(): WeakSet<Destination> {
  fedBySinks ??= shared("pino.sinks", () => new WeakSet());
  return fedBySinks;
}

/** Whether a level set on the name lets this level through. */
export function isOverridden(inlet: Inlet<Settings>, name: string | undefined, level: Level): boolean {
  return level.value >= (inlet.override(name)?.value ?? Infinity);
}

/** Turns a call into a record, and writes its line to the destinations that the record does not replace. */
export function capture(inlet: Inlet<Settings>, call: Call, maySkipLine: boolean): void {
  const { logger, slots, forced } = call;
  const { exclusive, whole = false, levelOf } = inlet.options;
  const destination: Destination = logger[slots.stream];
  const level = levelOf(logger.levels, call.number);
  const only = maySkipLine ? targetOf(destination) : undefined;
  const replaced = only?.kind === "prints" ? only.shown === undefined : exclusive && only?.kind === "stores";
  if (replaced && logger[HOOKS]?.streamWrite === undefined && !sinkDestinations().has(destination)) {
    const event = eventOf(lineWithoutJson(call, whole), call, inlet.options);
    if (!forced || isOverridden(inlet, event.name, level)) inlet.emit(level, event.content, event);
    return;
  }

  const made = Collector.collect(call);
  const { text } = made;
  if (text === undefined) return;
  let targets = targetsOf(destination, text, made);
  // Every stream of a multistream, or target of a transport, may want a higher level.
  const unwanted = forced || targets.length === 0;
  if (unwanted && level.value < inlet.lowestOverride()) return;
  if (targets.length === 0) targets = targetsOf(destination, text, { ...made, lastLevel: Number.MAX_VALUE });
  const printer = targets.find((target) => isPrinter(target) && !target.shown) ?? targets.find(isPrinter);
  const obstacle = printer || whole ? undefined : targets.find((target) => blocksCapture(target, exclusive));
  if (obstacle?.kind === "transforms") warn(NOT_CAPTURED);

  const reached: Destination[] = [];
  let printed: string | undefined;
  try {
    for (const target of unwanted || (exclusive && !obstacle) ? [] : targets) {
      const { stream, line = text } = target;
      if (isPrinter(target)) continue;
      if (stream._opening && !obstacle && !sinkDestinations().has(destination)) noteWhileOpening(stream, line);
      if (target.warning !== undefined) warn(target.warning);
      const send = (): void => writeTo(stream, line, made);
      const output = target.kind === "custom" && !obstacle ? interceptOutput(send) : void send();
      if (output === undefined) reached.push(stream);
      printed ??= output?.text;
    }
  } finally {
    try {
      // What would have been printed is all that may be shown: the application's code may have masked it.
      let shown: string | undefined = (printer ? printer.line : (printed ?? targets[0]?.line)) ?? text;
      if (whole || shown.includes(text.trimEnd())) shown = text;
      if (!whole && printer?.shown) shown = printer.shown(shown);
      // A streamWrite hook drops a line by emptying it.
      const event = !obstacle && shown?.trim() && eventOf(readLine(shown, made, call, whole), call, inlet.options);
      if (event && (!unwanted || isOverridden(inlet, event.name, level))) {
        const origin: AlreadyWritten = { destination, text, call: made, event, reached };
        inlet.emit(level, event.content, { ...event, origin });
      }
    } catch (error) {
      reportDropped("the pino bridge", error);
    }
  }
}

const isPrinter = ({ kind }: LineTarget): boolean => kind === "prints";

/** Whether the target may be masking lines where the bridge cannot see it, so that a record could show too much. */
function blocksCapture({ kind }: LineTarget, exclusive: boolean | undefined): boolean {
  return kind === "transforms" || (kind === "printsUnseen" && !exclusive);
}

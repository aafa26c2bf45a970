import type { Level } from "@logweave/core";
import type { Inlet } from "@logweave/core/bridge";
import { shared, uncaptured, warn, withheldOutput } from "@logweave/core/internal";
import { outletsOf } from "../library/destinations.ts";
import { type Destination, HOOKS, type Pino, type Slots, type Write } from "../library/insides.ts";
import type { LevelOf } from "../library/levels.ts";
import { type Outlet, writeTo } from "../library/outlet.ts";
import { directLine } from "./direct.ts";
import { type Event, eventOf, restoreErrors } from "./event.ts";
import type { Profile } from "./profile.ts";
import { shownPart } from "./shown.ts";
import { Collector, readLine } from "./written-line.ts";

/** A binder's options, checked. */
export interface Settings {
  readonly exclusive: boolean;
  readonly levelOf: LevelOf;
  readonly include: readonly unknown[];
}

/** What a pinoSink needs in order not to write a captured line twice. */
export interface Written {
  readonly destination: Destination;
  readonly text: string;
  readonly call: Collector;
  readonly event: Event;
  /** The streams that have the line already. */
  readonly reached: readonly Destination[];
}

/** One copy of pino. */
export interface Copy {
  readonly slots: Slots;
  readonly write: Write;
  /** Whether making the line may be skipped when no destination needs it. */
  maySkipLine(): boolean;
}

/** One call of a logging method, as pino hands it to its `write`. */
export interface Call {
  readonly logger: Pino;
  readonly profile: Profile;
  readonly object: unknown;
  readonly message: unknown;
  readonly number: number;
  /** pino's threshold would have dropped it, so it is for the tree alone. */
  readonly forced: boolean;
}

let echoed: WeakSet<Destination> | undefined;

/** The destinations that a pinoSink writes to. A line meant for one of these is kept as pino made it. */
export function sinkDestinations(): WeakSet<Destination> {
  echoed ??= shared("pino.sinks", () => new WeakSet());
  return echoed;
}

/** Whether a level set on the name lets this level through. */
export function overridden(inlet: Inlet<Settings>, name: string | undefined, level: Level): boolean {
  return level.value >= (inlet.override(name)?.value ?? Number.POSITIVE_INFINITY);
}

/** Turns a call into a record, and writes its line to the destinations that go on. */
export function capture(copy: Copy, inlet: Inlet<Settings>, call: Call): void {
  const { slots } = copy;
  const { logger, profile, object, message, number, forced } = call;
  const { name } = profile;
  const destination: Destination = logger[slots.stream];
  const level = inlet.options.levelOf(logger.levels, number);
  let outlets = outletsOf(destination, number);
  // Every stream of a multistream, or target of a transport, wants a higher level.
  const unwanted = forced || outlets.length === 0;
  if (unwanted && !overridden(inlet, name, level)) return;
  if (outlets.length === 0) outlets = outletsOf(destination, Number.MAX_VALUE);

  let printer: Outlet | undefined;
  let [kept, rewritten] = [false, false];
  for (const outlet of outlets) {
    if (outlet.kind !== "prints") kept = true;
    else if (printer === undefined || outlet.prettify === undefined) printer = outlet;
    if (outlet.kind === "rewrites") rewritten = true;
  }
  if (rewritten && printer === undefined) {
    warn("a pino logger is not captured: its lines pass through a pipeline or transform, which may be masking them");
    if (!forced) copy.write.call(logger, object, message, number);
    return;
  }
  kept &&= !unwanted && !inlet.options.exclusive;
  const needsLine = kept || printer?.prettify !== undefined || logger[HOOKS]?.streamWrite !== undefined;
  if (needsLine || !copy.maySkipLine() || sinkDestinations().has(destination)) {
    captureLine(copy, inlet, call, level, kept ? outlets : [], printer);
    return;
  }
  const { content, fields, thrown } = eventOf(
    directLine(logger, slots, profile, object, message, number),
    logger,
    slots,
  );
  inlet.emit(level, content, { name, fields, thrown, origin: undefined });
}

function captureLine(
  { slots, write }: Copy,
  inlet: Inlet<Settings>,
  { logger, profile, object, message, number }: Call,
  level: Level,
  outlets: readonly Outlet[],
  printer: Outlet | undefined,
): void {
  const destination: Destination = logger[slots.stream];
  const call = Collector.collect(logger, slots.stream, write, object, message, number);
  const { text } = call;
  if (text === undefined) return;
  const reached: Destination[] = [];
  let printed: string | undefined;
  for (const { stream, kind } of outlets) {
    if (kind === "prints" || reached.includes(stream)) continue;
    const send = (): void => writeTo(stream, text, call);
    const output = kind === "custom" ? withheldOutput(send) : void uncaptured(send);
    if (output === undefined) reached.push(stream);
    else printed ??= output;
  }
  // What would have been printed is all that may be shown: the application's destination may have masked it.
  const shown = printer !== undefined || printed === undefined || printed.includes(text.trimEnd()) ? text : printed;
  // A streamWrite hook drops a line by emptying it.
  if (shown.trim() === "") return;
  let line = readLine(shown, call, logger, slots, profile);
  if (printer?.prettify !== undefined) {
    const pretty = printer.prettify(text);
    if (pretty) line = shownPart(line, pretty);
    // Below pino-pretty's minimumLevel.
    else return;
  } else if (shown === text) restoreErrors(line, call.lastObj, call.lastMsg, logger, slots, profile);
  const event = eventOf(line, logger, slots);
  const origin: Written = { destination, text, call, event, reached };
  inlet.emit(level, event.content, { name: profile.name, fields: event.fields, thrown: event.thrown, origin });
}

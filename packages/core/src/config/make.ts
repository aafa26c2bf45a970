import { finishAll } from "../delivery/compose.ts";
import { isSink, type Sink, wrap } from "../delivery/sink.ts";
import { ConfigurationError } from "../files/configuration-error.ts";
import type { Handler, HandlerOptions } from "../handlers/handler.ts";
import { reasonOf } from "../process/faults.ts";
import { type Filter, passes, requireFilter } from "../record/filter.ts";
import { Level, thresholdOf } from "../record/level.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { activeConfiguration } from "./active-configuration.ts";
import { baseOf, type Role } from "./built-ins.ts";
import { classOf, instantiate, isPredicate } from "./classes.ts";
import { type HandlerSpec, isHandlerSpec, type Problem } from "./plan.ts";

export interface MakeOptions {
  /** Is told of a formatter or filter that Java would leave out. It may throw. */
  onProblem(problem: Problem): void;
  /** Go on in a file that is being written, whatever the spec says. */
  readonly append?: boolean;
}

/** Makes a handler with its filter, formatter and target. Throws a ConfigurationError, leaving nothing open. */
export function makeHandler(spec: HandlerSpec, settings: MakeOptions): Sink {
  const options = { ...spec.options };
  let target: Sink | undefined;
  try {
    const type = classFor("handler", spec);
    for (const value of Object.values(options)) if (value instanceof ConfigurationError) throw value;
    for (const role of ["filter", "formatter"] as const) {
      const part = options[role];
      if (isHandlerSpec(part)) options[role] = makePart(role, part, settings);
    }
    if (isHandlerSpec(options.target)) options.target = target = makeHandler(options.target, settings);
    if (settings.append && "append" in options) options.append = true;
    const sink = instantiate(type, options);
    if (!isSink(sink)) throw new TypeError("it is not a handler: it has no log(record) method");
    return withOptions(sink, options);
  } catch (cause) {
    if (target !== undefined) void finishAll([target], "close");
    // A mistake in an option is shown at its own line.
    const [place, reason] = cause instanceof ConfigurationError ? [cause, cause.reason] : [spec.place, reasonOf(cause)];
    throw new ConfigurationError(place, `Can't load log handler "${spec.name}": ${reason}`, { cause });
  }
}

/** One of ours in the wrong role is refused before it can open anything. */
function classFor(role: Role, { name, place, java }: HandlerSpec): unknown {
  const type = classOf(name, place.file, java);
  const actual = baseOf(type)?.role ?? role;
  if (actual !== role) throw new TypeError(`it is a ${actual}`);
  return type;
}

function makePart(role: "filter" | "formatter", spec: HandlerSpec, { onProblem }: MakeOptions): unknown {
  const { name, place, options, java } = spec;
  try {
    const type = classFor(role, spec);
    if (role === "formatter") return requireRenderer(instantiate(type, options) as Renderer<string>, "a handler");
    return requireFilter((isPredicate(type) ? type : instantiate(type, options)) as Filter, "a handler");
  } catch (cause) {
    const error = new ConfigurationError(place, `Can't load ${role} "${name}": ${reasonOf(cause)}`, { cause });
    if (!java) throw error;
    onProblem({ error, minor: true });
    return undefined;
  }
}

/** A user's constructor need not pass its options on, and a plain sink knows of no level or filter. */
function withOptions(sink: Sink, { level, filter, formatter }: HandlerOptions): Sink {
  if (isHandler(sink)) {
    if (level !== undefined) sink.setLevel(level);
    if (filter !== undefined) sink.setFilter(filter);
    if (formatter !== undefined && sink.getFormatter() !== formatter) sink.setFormatter(formatter);
    return sink;
  }
  if (level === undefined && filter === undefined) return sink;
  const least = thresholdOf(Level.parse(level ?? Level.ALL));
  return wrap(sink, (record) =>
    (record.level ?? Level.INFO).value >= least && passes(filter ?? null, record) ? sink.log(record) : undefined,
  );
}

/** By shape, since it may extend the Handler of another copy of this package. */
export function isHandler(sink: Sink): sink is Handler {
  return ["publish", "setLevel", "setFilter", "getFormatter"].every((method) => method in sink);
}

const underConstruction = new Set<string>();

/** For a handler made by code, whose formatter, filter or target the configuration names. */
export function makeNamed(name: string): unknown {
  const type = classOf(name, activeConfiguration().plan.file, true);
  if (underConstruction.has(name)) throw new RangeError(`${name} would be a part of itself`);
  underConstruction.add(name);
  try {
    return isPredicate(type) && type.length > 0 ? type : instantiate(type);
  } finally {
    underConstruction.delete(name);
  }
}

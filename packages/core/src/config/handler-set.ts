import { finishAll } from "../delivery/compose.ts";
import { isSink, type Sink } from "../delivery/sink.ts";
import { ConfigurationError } from "../files/configuration-error.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { atExit } from "../process/exit.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { isPlainObject } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import { tree } from "../tree/tree.ts";
import { activeConfiguration, type OwnedHandler } from "./active-configuration.ts";
import { JAVA } from "./built-ins.ts";
import { isHandler, makeHandler } from "./make.ts";
import { type HandlerSpec, isHandlerSpec, type Plan, type Problem } from "./plan.ts";

/** The handlers of a new configuration, on their way to replacing those of the old. */
export class HandlerSet {
  readonly #plan: Plan;
  readonly #onProblem: (problem: Problem) => void;
  readonly #reset: boolean;
  readonly #sinks = new Map<HandlerSpec, OwnedHandler>();
  readonly #fresh: Sink[] = [];
  /** Old handlers that no new spec has taken over. */
  readonly #unused = new Set(activeConfiguration().made);
  /** Old handlers that had to be closed early, to free their files. */
  readonly #closed: OwnedHandler[] = [];

  constructor(plan: Plan, onProblem: (problem: Problem) => void, reset: boolean) {
    this.#plan = plan;
    this.#onProblem = onProblem;
    this.#reset = reset;
  }

  /** Takes over or makes every handler. If it throws, the old ones are working as before. */
  open(): void {
    const loggers = tree();
    const { properties } = loggers;
    // Handlers read their defaults from here. What was reported is hidden, or they would report it again.
    loggers.properties = new Map(this.#plan.properties);
    const onProblem = (problem: Problem): void => {
      this.#onProblem(problem);
      loggers.properties.delete(problem.error.key ?? "");
    };
    for (const { error } of this.#plan.problems) loggers.properties.delete(error.key ?? "");
    try {
      this.#makeAll(onProblem);
    } catch (error) {
      loggers.properties = properties;
      void finishAll(this.#fresh, "close");
      for (const made of this.#closed) reopen(made);
      throw error;
    }
  }

  /** The handlers for a logger's list, less those that could not be made. */
  of(handlers: readonly (HandlerSpec | Sink)[] = []): Sink[] {
    return handlers.flatMap((handler) => (isSink(handler) ? handler : (this.#sinks.get(handler)?.sink ?? [])));
  }

  /** Makes these the handlers in force. Returns the old ones that are still to be closed. */
  commit(): Sink[] {
    for (const [{ options }, { sink }] of this.#sinks) {
      if (options.level !== undefined && isHandler(sink)) sink.setLevel(options.level as Level);
    }
    activeConfiguration().made = [...new Map(Array.from(this.#sinks.values(), (made) => [made.sink, made])).values()];
    if (this.#sinks.size > 0) atExit(flushOwned);
    return Array.from(this.#unused, ({ sink }) => sink);
  }

  #makeAll(onProblem: (problem: Problem) => void): void {
    const specs = [...this.#plan.loggers.values()].flatMap(({ handlers = [] }) => handlers.filter(isHandlerSpec));
    const defaults = [...this.#plan.properties].filter(([key]) => key.startsWith(JAVA) && !key.endsWith(".level"));
    const signed = specs.map((spec) => ({ spec, signature: signatureOf(spec, defaults) }));
    const wanted = signed.filter((entry) => !this.#share(entry) && !this.#takeOver(entry));
    // Those that need an old handler's file go last, so that a mistake in any other leaves that one open.
    const holdersOfFile = (spec: HandlerSpec): OwnedHandler[] =>
      [...this.#unused].filter((old) => sameFile(old.spec, spec));
    wanted.sort((a, b) => Math.sign(holdersOfFile(a.spec).length) - Math.sign(holdersOfFile(b.spec).length));
    for (const entry of wanted) {
      if (this.#share(entry)) continue;
      for (const old of holdersOfFile(entry.spec)) {
        this.#unused.delete(old);
        this.#closed.push(old);
        void finishAll([old.sink], "close");
      }
      const append = !this.#reset && this.#closed.some((old) => sameFile(old.spec, entry.spec));
      try {
        const sink = makeHandler(entry.spec, { onProblem, append });
        this.#fresh.push(sink);
        this.#sinks.set(entry.spec, { ...entry, sink });
      } catch (error) {
        if (!(error instanceof ConfigurationError)) throw error;
        onProblem({ error, minor: false });
      }
    }
  }

  /** In Java's format each mention is a handler of its own; elsewhere, equal descriptions are one. */
  #share({ spec, signature }: Omit<OwnedHandler, "sink">): boolean {
    if (spec.java) return false;
    const twin = [...this.#sinks.values()].find((made) => made.signature === signature && sameLevel(made, spec));
    if (twin !== undefined) this.#sinks.set(spec, twin);
    return twin !== undefined;
  }

  /** A Handler whose level alone has changed is kept too, and with it its file, connection or buffer. */
  #takeOver({ spec, signature }: Omit<OwnedHandler, "sink">): boolean {
    const alike = this.#reset ? [] : [...this.#unused].filter((made) => made.signature === signature);
    const old =
      alike.find((made) => sameLevel(made, spec)) ??
      alike.find(({ sink }) => spec.options.level !== undefined && isHandler(sink));
    if (old === undefined) return false;
    this.#unused.delete(old);
    this.#sinks.set(spec, { spec, signature, sink: old.sink });
    return true;
  }
}

/** The application has no reference to these. They are not closed, since its own `exit` listeners may still log. */
const flushOwned = (): void =>
  void finishAll(
    activeConfiguration().made.map(({ sink }) => sink),
    "flush",
  );

const sameLevel = ({ spec }: OwnedHandler, other: HandlerSpec): boolean =>
  (spec.options.level as Level | undefined)?.value === (other.options.level as Level | undefined)?.value;

function sameFile(one: HandlerSpec, other: HandlerSpec): boolean {
  const { resolve } = process.getBuiltinModule("node:path");
  const fileOf = ({ name, options: { pattern, target } }: HandlerSpec): string | undefined => {
    if (isHandlerSpec(target)) return fileOf(target);
    if (typeof pattern === "string") return resolve(pattern);
    return name.endsWith("FileHandler") ? "the default" : undefined;
  };
  return fileOf(one) !== undefined && fileOf(one) === fileOf(other);
}

/** A relative module's name means nothing without its file. */
const nameOf = ({ name, place }: HandlerSpec): string =>
  name.startsWith(".") ? `${place.file} ${name}` : name.replace(JAVA, "");

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** All that decides what a spec makes, but for its level. Live objects count by identity. */
function signatureOf(spec: HandlerSpec, defaults: [string, string][]): string {
  const seen = new Set<object>();
  const describe = (value: unknown): unknown => {
    if (isHandlerSpec(value)) return [nameOf(value), describe(value.options)];
    if (typeof value !== "function" && (typeof value !== "object" || value === null))
      return `${typeof value} ${String(value)}`;
    if ("intValue" in value) return String(value);
    const data = Array.isArray(value) || (isPlainObject(value) && !isSink(value));
    if (data && !seen.has(value)) {
      seen.add(value);
      return Object.entries(value)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, member]) => [key, describe(member)]);
    }
    if (!identities.has(value)) identities.set(value, nextIdentity++);
    return identities.get(value);
  };
  // A spec in Java's format holds its class's keys already, and depends only on those of the default formatters.
  const relevant = spec.java ? defaults.filter(([key]) => key.includes("Formatter.")) : defaults;
  const own = describe({ ...spec.options, level: undefined });
  return JSON.stringify([nameOf(spec), spec.java, own, relevant.toSorted()]);
}

/** Puts a new handler wherever one stood that was closed for a configuration that then failed. */
function reopen(old: OwnedHandler): void {
  const state = activeConfiguration();
  try {
    const sink = makeHandler(old.spec, { onProblem() {}, append: true });
    const swap = (handlers: readonly Sink[]): Sink[] => handlers.map((each) => (each === old.sink ? sink : each));
    state.made = state.made.map((made) => (made === old ? { ...old, sink } : made));
    for (const config of state.grants.values()) config.handlers = swap(config.handlers);
    for (const node of tree().kept() as LoggerNode[]) node.configure({ handlers: swap(node.settings.handlers) });
  } catch (error) {
    warn(reasonOf(error));
  }
}

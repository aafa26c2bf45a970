import { isPlainObject } from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";
import { METADATA, type Metadata, type Pino, type WriteCall } from "../library/types.ts";
import type { Call } from "./call.ts";
import type { Line } from "./event.ts";
import { type Members, merged, parseJson, without } from "./json.ts";
import { withoutImplied } from "./logger-cache.ts";
import { restoreValues } from "./restore.ts";

/** Takes the place of a logger's destination for one call. */
export class Collector implements Metadata {
  text: string | undefined = undefined;
  lastLevel = 0;
  lastObj: Members = {};
  lastMsg: unknown = undefined;
  lastTime = "";
  lastLogger: unknown = undefined;
  readonly #owner: Pino;
  readonly #slot: symbol;
  readonly #destination: unknown;

  private constructor(owner: Pino, slot: symbol) {
    this.#owner = owner;
    this.#slot = slot;
    this.#destination = owner[slot];
  }

  /** Calls pino's `write` with a collector in the slot of the logger's destination. */
  static collect({ logger, slots: { stream: slot }, write, object, message, number }: WriteCall): Collector {
    // Swapped where it is kept, so that a child goes on following its parent's destination.
    let owner = logger;
    while (!Object.hasOwn(owner, slot)) owner = Object.getPrototypeOf(owner);
    const standIn = Object.isFrozen(owner) && Object.create(logger, { [slot]: { value: owner[slot], writable: true } });
    const collector = new Collector(standIn || owner, slot);
    collector.#swap(collector, collector.#destination, () => write.call(standIn || logger, object, message, number));
    return collector;
  }

  write(line: string): void {
    this.text = line;
  }

  /** Runs the action with the real destination back: for a serializer that itself logs. */
  aside(action: () => void): void {
    this.#swap(this.#destination, this, action);
  }

  #swap(meanwhile: unknown, afterwards: unknown, action: () => void): void {
    this.#owner[this.#slot] = meanwhile;
    try {
      action();
    } finally {
      this.#owner[this.#slot] = afterwards;
    }
  }

  static {
    Object.defineProperty(Collector.prototype, METADATA, { value: true });
  }
}

/** Reads a line that pino made, or what a hook or a destination made of it. */
export function readLine(text: string, made: Collector, call: Call, whole: boolean): Line {
  const { logger, slots, cache } = call;
  // Level, time and bindings are cut off by length: their keys can be renamed, repeated by the call, or missing.
  const levelPart: string = logger[slots.lsCache][made.lastLevel] ?? "{";
  const timeAt = levelPart.length + logger[slots.timeSliceIndex];
  const timeAndBindings = made.lastTime + cache.chindings;
  const rest = text.slice(timeAt + timeAndBindings.length);
  let line: Line | undefined;
  try {
    if (text.startsWith(levelPart) && text.startsWith(timeAndBindings, timeAt) && /^[,}]/.test(rest)) {
      line = lineOf(parseJson(`{${rest[0] === "," ? rest.slice(1) : rest}`) as Members, cache.bindings, call);
    } else {
      const all = parseJson(text);
      if (isPlainObject(all)) line = lineOf(withoutHeader(all, made, call), undefined, call);
    }
  } catch {
    // It is not JSON.
  }
  if (line === undefined) {
    const { message, fields, thrown } = parseLine(text.replace(/\r?\n$/, ""));
    return {
      message,
      bindings: fields && withoutImplied(fields),
      members: thrown ? { [logger[slots.errorKey] ?? "err"]: thrown } : undefined,
    };
  }
  if (text === made.text) restoreValues(line, made.lastObj, made.lastMsg, call, whole);
  return line;
}

/** The members of a line that was rewritten, without the level, the time and the logger's own name. */
function withoutHeader(all: Members, { lastTime }: Collector, { cache }: Call): Members {
  const timeKey = Object.keys(all).find(
    (key) => typeof all[key] !== "object" && JSON.stringify(`${all[key]}`).includes(lastTime || "\0"),
  );
  const { level: _, [timeKey ?? "level"]: __, ...others } = all;
  const rest = withoutImplied(others) ?? {};
  return all.name === undefined || all.name === cache.name ? rest : { ...rest, name: all.name };
}

function lineOf(all: Members, bindings: Line["bindings"], { logger, slots }: Call): Line {
  const messageKey: string = logger[slots.messageKey];
  const nestedKey: string | null = logger[slots.nestedKey];
  const members = without(all, messageKey);
  const message = all[messageKey];
  if (!nestedKey || members === undefined) return { members, message, bindings };
  const nested = members[nestedKey];
  if (!isPlainObject(nested)) return { members: undefined, message, bindings: merged(bindings, members) };
  return { members: nested, message, bindings: merged(bindings, without(members, nestedKey)) };
}

import { isPlainObject, withoutColour } from "@logweave/core/internal";
import { METADATA, type Pino, type Slots, type Write } from "../library/insides.ts";
import type { Metadata } from "../library/outlet.ts";
import type { Line } from "./event.ts";
import { parseJson } from "./json.ts";
import { type Members, merged, without } from "./members.ts";
import { type Profile, withoutImplied } from "./profile.ts";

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
  static collect(logger: Pino, slot: symbol, write: Write, ...args: Parameters<Write>): Collector {
    // Swapped where it is kept, so that a child goes on following its parent's destination.
    let owner = logger;
    while (!Object.hasOwn(owner, slot)) owner = Object.getPrototypeOf(owner);
    const standIn = Object.isFrozen(owner) && Object.create(logger, { [slot]: { value: owner[slot], writable: true } });
    const collector = new Collector(standIn || owner, slot);
    collector.#swap(collector, collector.#destination, () => write.apply(standIn || logger, args));
    return collector;
  }

  write(line: unknown): void {
    this.text = String(line);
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

/** Reads a line that pino made, or what a hook or a destination made of it. Text that is not JSON is the message. */
export function readLine(text: string, call: Collector, logger: Pino, slots: Slots, profile: Profile): Line {
  try {
    // Level, time and bindings are cut off by length: their keys can be renamed, repeated by the call, or missing.
    const head: string = logger[slots.lsCache][call.lastLevel];
    const start = head.length + logger[slots.timeSliceIndex] + call.lastTime.length;
    const intact =
      text.startsWith(head) && text.startsWith(call.lastTime + profile.chindings, start - call.lastTime.length);
    const rest = text.slice(start + profile.chindings.length);
    if (intact && (rest[0] === "," || rest[0] === "}")) {
      return lineOf(
        parseJson(`{${rest[0] === "," ? rest.slice(1) : rest}`) as Members,
        profile.bindings,
        logger,
        slots,
      );
    }
    const whole = parseJson(text);
    if (isPlainObject(whole)) return rewrittenLine({ ...whole }, head, call, logger, slots, profile);
  } catch {
    // Falls through to plain text.
  }
  return { members: undefined, message: withoutColour(text).replace(/\r?\n$/, ""), bindings: undefined };
}

function rewrittenLine(
  all: Members,
  head: string,
  call: Collector,
  logger: Pino,
  slots: Slots,
  profile: Profile,
): Line {
  for (const key of Object.keys(JSON.parse(`${head}}`))) delete all[key];
  const timeKey = Object.keys(all).find((key) => JSON.stringify(String(all[key])).includes(call.lastTime));
  if (call.lastTime !== "" && timeKey !== undefined) delete all[timeKey];
  const { name } = all;
  const rest = withoutImplied(all) ?? {};
  return lineOf(name === undefined || name === profile.name ? rest : { ...rest, name }, undefined, logger, slots);
}

function lineOf(all: Members, bindings: Line["bindings"], logger: Pino, slots: Slots): Line {
  const messageKey: string = logger[slots.messageKey];
  const nestedKey: string | null = logger[slots.nestedKey];
  const members = without(all, messageKey);
  const nested = nestedKey ? members?.[nestedKey] : undefined;
  if (!nestedKey || members === undefined) return { members, message: all[messageKey], bindings };
  const outer = isPlainObject(nested) ? without(members, nestedKey) : members;
  return {
    members: isPlainObject(nested) ? nested : undefined,
    message: all[messageKey],
    bindings: merged(bindings, outer),
  };
}

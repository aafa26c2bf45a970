import { findSlot, type Pino, type Slots } from "../library/insides.ts";
import { parseJson } from "./json.ts";
import { merged, withMember } from "./members.ts";

export type Stringifier = (value: unknown, fallback?: unknown) => string | undefined;

/** What is worked out once for a logger, rather than for each of its lines. */
export interface Profile {
  /** Whose work this is. After a new `bind()` every logger is looked at afresh. */
  readonly maker: object;
  /** The bindings as pino keeps them: JSON members, already serialised and redacted, each after a comma. */
  readonly chindings: string;
  readonly name: string | undefined;
  /** The bindings without the name, and without the pid and hostname that pino adds by itself. */
  readonly bindings: Readonly<Record<string, unknown>> | undefined;
  /** The redactors, by top-level key. */
  readonly stringifiers: Readonly<Record<string, Stringifier | undefined>>;
  readonly wildcard: Stringifier | undefined;
  readonly redacts: boolean;
}

/** Kept on the logger: a child then finds its parent's for nothing, and a WeakMap entry costs more than a line. */
const PROFILE = Symbol("logweave.profile");

/** The logger's profile, if it is this maker's and up to date. */
export function knownProfile(logger: Pino, slots: Slots, maker: object): Profile | undefined {
  const known: Profile | undefined = logger[PROFILE];
  const same = known?.maker === maker && known.chindings === logger[slots.chindings];
  return same && known.stringifiers === logger[slots.stringifiers] ? known : undefined;
}

/** Makes the logger's profile. Only the bindings that it has beyond its parent's are parsed. */
export function makeProfile(logger: Pino, slots: Slots, maker: object): Profile {
  const chindings: string = logger[slots.chindings];
  const stringifiers = logger[slots.stringifiers];
  const parent: Profile | undefined = logger[PROFILE];
  const base = parent !== undefined && chindings.startsWith(parent.chindings) ? parent : undefined;
  const added = membersOf(chindings.slice(base?.chindings.length ?? 0));
  let name = base?.name;
  let bindings = base?.bindings;
  if (added !== undefined) {
    if (typeof added.name === "string") name = added.name;
    bindings = merged(bindings, withoutImplied(added));
  }
  const { wildcard, redacts } = parent?.stringifiers === stringifiers ? (parent as Profile) : redactionOf(stringifiers);
  const profile = { maker, chindings, name, bindings, stringifiers, wildcard, redacts };
  if (Object.isExtensible(logger)) logger[PROFILE] = profile;
  return profile;
}

const LONE_STRING = /^,"([^"\\]*)":"([^"\\]*)"$/;

/** Members that each follow a comma, as an object. Undefined if there are none. */
function membersOf(text: string): Record<string, unknown> | undefined {
  if (text === "") return undefined;
  // A server makes a child with one id for each request, and JSON.parse would enter every id in V8's string table.
  const lone = LONE_STRING.exec(text);
  if (lone !== null) return withMember(undefined, lone[1] as string, lone[2]);
  try {
    return parseJson(`{${text.slice(1)}}`) as Record<string, unknown>;
  } catch {
    // Before version 10, pino does not escape the keys of bindings.
    return { bindings: text.slice(1) };
  }
}

let hostname: string | undefined;

/** The members that are not the name, nor this process's own pid and hostname. */
export function withoutImplied(members: Record<string, unknown>): Record<string, unknown> | undefined {
  if (members.name === undefined && members.pid === undefined && members.hostname === undefined) return members;
  hostname ??= process.getBuiltinModule("node:os").hostname();
  const rest = Object.entries(members).filter(([key, value]) =>
    key === "name"
      ? typeof value !== "string"
      : key === "pid"
        ? value !== process.pid
        : key !== "hostname" || value !== hostname,
  );
  return rest.length > 0 ? Object.fromEntries(rest) : undefined;
}

function redactionOf(stringifiers: Pino): Pick<Profile, "wildcard" | "redacts"> {
  const slot = findSlot(stringifiers, "wildcardFirst")?.slot;
  return { wildcard: slot && stringifiers[slot], redacts: Reflect.ownKeys(stringifiers).length > 0 };
}

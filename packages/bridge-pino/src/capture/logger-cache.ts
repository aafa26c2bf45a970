import { findSlot, type Pino, type Slots } from "../library/types.ts";
import { type Members, merged, parseJson, withMember } from "./json.ts";
import type { LevelStubs } from "./level-stubs.ts";

type Stringifier = (value: unknown, fallback?: unknown) => string | undefined;

/** What is worked out once for a logger, rather than for each of its lines. */
export interface LoggerCache {
  /** The slots are found anew at each `bind()`, after which every logger is looked at afresh. */
  readonly slots: Slots;
  /** The bindings as pino keeps them: JSON members, already serialised and redacted, each after a comma. */
  readonly chindings: string;
  readonly stringifiers: Pino;
  readonly name: string | undefined;
  /** The bindings without the name, and without the pid and hostname that pino adds by itself. */
  readonly bindings: Readonly<Members> | undefined;
  /** Finds the function that applies `redact` under a top-level key. Undefined if the logger has no `redact`. */
  readonly redactorOf: ((key: string) => Stringifier | undefined) | undefined;
}

/** Kept on the logger: a child then finds its parent's for nothing, and a WeakMap entry costs more than a line. */
const CACHE = Symbol("logweave.cache");

/** The logger's cache. If it has none that is up to date, one is made, and the logger gets its level stubs. */
export function cacheOf(logger: Pino, slots: Slots, stubs: LevelStubs): LoggerCache {
  const chindings: string = logger[slots.chindings];
  const stringifiers: Pino = logger[slots.stringifiers];
  const known: LoggerCache | undefined = logger[CACHE];
  const sameRedaction = known?.stringifiers === stringifiers;
  if (known?.slots === slots && sameRedaction && known.chindings === chindings) return known;
  stubs.install(logger);
  // Only the bindings that it has beyond its parent's are parsed.
  const parent = known !== undefined && chindings.startsWith(known.chindings) ? known : undefined;
  const added = membersOf(chindings.slice(parent?.chindings.length ?? 0));
  const name = typeof added?.name === "string" ? added.name : parent?.name;
  const bindings = merged(parent?.bindings, added && withoutImplied(added));
  const redactorOf = sameRedaction ? known?.redactorOf : redactorFinder(stringifiers);
  const cache = { slots, chindings, stringifiers, name, bindings, redactorOf };
  if (Object.isExtensible(logger)) logger[CACHE] = cache;
  return cache;
}

const LONE_STRING = /^,"([^"\\]*)":"([^"\\]*)"$/;

/** Members that each follow a comma, as an object. Undefined if there are none. */
function membersOf(text: string): Members | undefined {
  if (text === "") return undefined;
  // A server makes a child with one id for each request, and JSON.parse would enter every id in V8's string table.
  const lone = LONE_STRING.exec(text);
  if (lone !== null) return withMember(undefined, lone[1] as string, lone[2]);
  try {
    return parseJson(`{${text.slice(1)}}`) as Members;
  } catch {
    // Before version 10, pino does not escape the keys of bindings.
    return { bindings: text.slice(1) };
  }
}

let hostname: string | undefined;

/** The members that are not the name, nor this process's own pid and hostname. */
export function withoutImplied(members: Members): Members | undefined {
  if (members.name === undefined && members.pid === undefined && members.hostname === undefined) return members;
  hostname ??= process.getBuiltinModule("node:os").hostname();
  const implied: Members = { name: String(members.name), pid: process.pid, hostname };
  const rest = Object.entries(members).filter(([key, value]) => value !== implied[key]);
  return rest.length > 0 ? Object.fromEntries(rest) : undefined;
}

function redactorFinder(stringifiers: Pino): LoggerCache["redactorOf"] {
  if (Reflect.ownKeys(stringifiers).length === 0) return undefined;
  const slot = findSlot(stringifiers, "wildcardFirst")?.slot;
  const wildcard = slot && stringifiers[slot];
  return (key) => stringifiers[key] ?? wildcard;
}

/** A pino logger, with the slots that it keeps under private symbols. */
export interface Pino {
  // biome-ignore lint/suspicious/noExplicitAny: each slot has a type of its own, and the symbols are found at run time
  [slot: string | symbol]: any;
  readonly levels: Levels;
}

/** A logger's levels, by name and by number. */
export interface Levels {
  readonly values: Readonly<Record<string, number>>;
  readonly labels: Readonly<Record<number, string>>;
}

/** pino's own method that makes a line and writes it. */
export type Write = (this: Pino, object: unknown, message: unknown, level: number) => void;

/** One call of that method, with all that is needed to make it. */
export interface WriteCall {
  readonly logger: Pino;
  readonly slots: Slots;
  readonly write: Write;
  readonly object: unknown;
  readonly message: unknown;
  readonly number: number;
}

/** What pino tells a destination that asks for metadata. */
export interface Metadata {
  readonly lastLevel: number;
  readonly lastObj?: unknown;
  readonly lastMsg?: unknown;
  readonly lastTime?: string;
  readonly lastLogger?: unknown;
}

/** Where pino writes its lines. */
export interface Destination {
  write(line: string): unknown;
  // biome-ignore lint/suspicious/noExplicitAny: each kind of destination is told by members of its own
  [member: string | symbol]: any;
}

export const SERIALIZERS: unique symbol = Symbol.for("pino.serializers");
export const FORMATTERS: unique symbol = Symbol.for("pino.formatters");
export const HOOKS: unique symbol = Symbol.for("pino.hooks");
/** True on a destination that wants `lastLevel`, `lastObj` and the like set before each write. */
export const METADATA: unique symbol = Symbol.for("pino.metadata");

const REQUIRED = ["write", "setLevel", "stream", "chindings", "lsCache", "stringifiers", "stringify"] as const;
const OPTIONAL = [
  "stringifySafe",
  "timeSliceIndex",
  "messageKey",
  "errorKey",
  "nestedKey",
  "mixin",
  "mixinMergeStrategy",
  "msgPrefix",
  "levelComp",
] as const;

/** The private symbols of one copy of pino. */
export type Slots = Readonly<Record<(typeof REQUIRED)[number] | (typeof OPTIONAL)[number], symbol>>;

/** Stands in for a slot that an older pino lacks, which then reads as undefined. */
const ABSENT = Symbol("absent");

/** The symbol of this name that the object or one of its prototypes has, and which of them has it. */
export function findSlot(object: unknown, name: string): { slot: symbol; owner: Pino } | undefined {
  for (let owner = object; typeof owner === "object" && owner !== null; owner = Object.getPrototypeOf(owner)) {
    const slot = Object.getOwnPropertySymbols(owner).find(({ description }) => description === `pino.${name}`);
    if (slot !== undefined) return { slot, owner: owner as Pino };
  }
  return undefined;
}

/** Each copy of pino makes its own symbols, so they are found by description. Undefined if one is missing. */
export function slotsOf(logger: unknown): Slots | undefined {
  const found = [...REQUIRED, ...OPTIONAL].map((name) => [name, findSlot(logger, name)?.slot ?? ABSENT]);
  const slots: Slots = Object.fromEntries(found);
  return REQUIRED.every((name) => slots[name] !== ABSENT) ? slots : undefined;
}

/** The logger's methods as they would be with every level on. They take their logger from `this`. */
export function enabledMethods(logger: Pino, slots: Slots): Record<string, (...args: unknown[]) => void> {
  const standIn = Object.create(logger, { emit: { value() {} }, [slots.levelComp]: { value: () => true } });
  standIn[slots.setLevel](Math.min(...Object.values(logger.levels.values)));
  return standIn;
}

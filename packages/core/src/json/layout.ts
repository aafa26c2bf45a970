import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { Fields } from "../record/fields.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import type { HideOptions } from "../render/hide.ts";
import { KeyTable } from "./json-key.ts";
import type { ErrorKeys, FieldPlacer } from "./json-value.ts";

/** Options of {@link JsonRenderer}, and of the renderers for logfmt, ECS, Google Cloud, Datadog and pino. */
export interface JsonOptions extends HideOptions {
  /** Add `caller`, the class, method, file and line of the logging call. It costs a stack trace for each record. */
  readonly caller?: boolean;
  /** New names for keys, by their names in the default line: `{ msg: "message" }`. Fields can be renamed too. */
  readonly keys?: Readonly<Record<string, string>>;
  /** What to write for a level, by its name: `{ SEVERE: "error" }`. Other levels are written as the format has them. */
  readonly levels?: Readonly<Record<string, string | number>>;
}

/** The parts of a record, by their keys in the default line. */
const PARTS = ["time", "level", "logger", "source", "msg", "err", "attributes", "caller"] as const;
type Part = (typeof PARTS)[number];
/** Holds the name of a level for which a format has no word of its own. */
const LEVEL_NAME = "levelName";
/** The levels that other libraries have too, from the top down. */
const COMMON_LEVELS = [Level.FATAL, Level.SEVERE, Level.WARNING, Level.INFO, Level.FINE, Level.FINEST];

/** How a format differs from the default line. */
export interface Format {
  /** The renderer's name, for messages. */
  readonly name: string;
  readonly keys?: Readonly<Record<string, string>>;
  /** The format's words for FATAL, SEVERE, WARNING, INFO, FINE and FINEST. Any other level takes the next lower one. */
  readonly levels?: readonly (string | number)[];
  /** What to write instead for a level of the application's own, where the format has a scale. */
  customLevel?(value: number): number;
  /** Time is a number of milliseconds rather than ISO 8601. */
  readonly epochTime?: boolean;
  /** The message comes straight after the level, rather than after the logger and source. */
  readonly earlyMessage?: boolean;
  /** Members of every line. */
  readonly constants?: Readonly<Record<string, string>>;
  /** Further keys that the format's readers take for a part of the record, and that a field therefore must not have. */
  readonly reserved?: readonly string[];
  readonly errorKeys?: ErrorKeys;
  /** The members that stand for the record's error, where that is more than writing it under `key`. */
  errorMembers?(thrown: unknown, key: string): Fields;
  /** The value of `caller`, where the format has a shape for it. */
  callerOf?(record: LogRecord): Fields;
  /** Turns the JSON line that `out` holds from `start` on into another syntax. */
  rewrite?(out: ByteBuffer, start: number): void;
  /** The value to write for a field that `keys` renames. */
  convert?(name: string, value: unknown): unknown;
}

/** A format with the user's options applied: which key each part and field has, and what each level is called. */
export class Layout {
  readonly format: Format;
  readonly keys: Readonly<Record<Part, string>>;
  readonly errorKeys: ErrorKeys;
  /** New names of fields. */
  readonly #renamed: ReadonlyMap<string, string>;
  readonly #levels = new Map<string, string | number>();
  /** Keys that no field may have. */
  readonly #reserved: ReadonlySet<string>;

  constructor(format: Format, { keys = {}, levels = {} }: JsonOptions) {
    this.format = format;
    this.errorKeys = format.errorKeys ?? { name: "name", stack: "stack" };
    const isKey = (key: unknown): boolean => typeof key === "string" && key !== "";
    const isWord = (word: unknown): boolean => isKey(word) || Number.isFinite(word);
    const renamed = new Map([
      ...PARTS.map((part): [string, string] => [part, part]),
      ...Object.entries(format.keys ?? {}),
      ...entriesOf(keys, isKey, `${format.name}'s keys must map keys to new names, such as { msg: "message" }`),
    ]);
    const fixed = [...Object.keys(format.constants ?? {}), ...(format.levels ? [LEVEL_NAME] : [])];
    const twice = [...renamed.values(), ...fixed].find((key, index, all) => all.indexOf(key) < index);
    if (twice !== undefined) throw new RangeError(`${format.name}'s keys would write "${twice}" twice`);
    this.keys = Object.fromEntries(PARTS.map((part) => [part, renamed.get(part)])) as Record<Part, string>;
    for (const part of PARTS) renamed.delete(part);
    this.#renamed = renamed;
    const { attributes, caller, ...always } = this.keys;
    this.#reserved = new Set([...Object.values(always), ...fixed, ...(format.reserved ?? [])]);
    const fault = `${format.name}'s levels must map names to words or numbers, such as { SEVERE: "error" }`;
    for (const [name, word] of entriesOf(levels, isWord, fault)) {
      // ERROR is another name for SEVERE. A level of the application's own may not have been made yet.
      const standard: unknown = Level[name.toUpperCase() as keyof typeof Level];
      this.#levels.set(standard instanceof Level ? standard.name : name.toUpperCase(), word);
    }
  }

  /** The level under its key, and its exact name too where the format's word does not tell it. */
  levelMembers(level: Level): [key: string, value: string | number][] {
    const chosen = this.#levels.get(level.name.toUpperCase());
    const words = this.format.levels;
    if (chosen !== undefined || words === undefined) return [[this.keys.level, chosen ?? level.name]];
    const index = COMMON_LEVELS.findIndex(({ value }) => level.value >= value);
    const isStandard = Object.hasOwn(Level, level.name);
    const word =
      (isStandard ? undefined : this.format.customLevel?.(level.value)) ?? (words.at(index) as string | number);
    const exact = COMMON_LEVELS[words.indexOf(word)]?.name === level.name;
    return exact
      ? [[this.keys.level, word]]
      : [
          [this.keys.level, word],
          [LEVEL_NAME, level.name],
        ];
  }

  /** Places the fields of records that write the keys in `written`, beside those that all records may write. */
  placer(written: readonly string[]): FieldPlacer {
    const renamed = this.#renamed;
    const origins = new Map(Array.from(renamed, ([name, key]) => [key, name]));
    const isTaken = (key: string, fields: Fields): boolean =>
      this.#reserved.has(key) ||
      written.includes(key) ||
      (origins.has(key) && Object.hasOwn(fields, origins.get(key) as string));
    return {
      keys: new KeyTable([...this.#reserved, ...written, ...renamed.keys(), ...renamed.values()]),
      place: (name, value, fields) => {
        const newName = renamed.get(name);
        if (newName !== undefined) return [newName, this.format.convert ? this.format.convert(name, value) : value];
        // A field gives way by gaining underscores, so that no key repeats.
        let key = name;
        while (isTaken(key, fields) || (key !== name && Object.hasOwn(fields, key))) key = `_${key}`;
        return [key, value];
      },
    };
  }
}

function entriesOf<T>(map: Readonly<Record<string, T>>, isValid: (value: T) => boolean, fault: string): [string, T][] {
  if (typeof map === "object" && map !== null && !Array.isArray(map) && Object.values(map).every(isValid)) {
    return Object.entries(map);
  }
  throw new TypeError(fault);
}

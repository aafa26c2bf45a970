import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { Level } from "../record/level.ts";
import { isoTime } from "../values/value-helpers.ts";
import { Encoded, encoded } from "./encoded.ts";
import { writeLabel } from "./json-key.ts";
import { writeDigits, writeNumber } from "./json-number.ts";
import { quote, writeString } from "./json-string.ts";
import type { Layout } from "./layout.ts";

const OPEN_OBJECT = 0x7b;
/** Origins that are remembered. */
const MAX_ORIGINS = 2000;
/** Of one logger. */
const MAX_CHAIN = 16;

type Name = string | undefined;

/** The bytes that the records of one logger, level and source share. */
interface Origin {
  readonly loggerName: string | undefined;
  readonly level: Level | undefined;
  readonly source: string | undefined;
  /** From after the time to before the message's value. */
  readonly beforeMessage: Encoded;
  readonly afterMessage: Encoded | undefined;
  /** The line up to the message's value, for the time in `millis`. A busy logger makes many records in a millisecond. */
  readonly head: Encoded;
  millis: number | undefined;
  /** The origin of the record that came next last time. */
  follower: Origin | undefined;
  /** Another origin of the same logger. */
  readonly next: Origin | undefined;
}

/** Writes a JSON line up to its message. */
export class LineHead {
  readonly #layout: Layout;
  readonly #epochTime: boolean;
  readonly #origins = new Map<string | undefined, Origin>();
  #count = 0;
  #last: Origin | undefined;
  #second = Number.NaN;
  /** The time's member up to its milliseconds. */
  #secondBytes: Encoded | undefined;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#epochTime = layout.format.epochTime === true;
  }

  /** Returns the members that follow the message, if the format has any. */
  write(
    out: ByteBuffer,
    millis: number | undefined,
    loggerName: Name,
    level: Level | undefined,
    source: Name,
  ): Encoded | undefined {
    // Code logs in the same order each time it runs, and a right guess saves the look-up.
    const guess = this.#last?.follower;
    const origin =
      guess !== undefined && matches(guess, loggerName, level, source)
        ? guess
        : this.#lookUp(loggerName, level, source);
    this.#last = origin;
    if (origin.millis === millis) origin.head.writeTo(out);
    else this.#writeAnew(origin, millis, out);
    return origin.afterMessage;
  }

  #lookUp(loggerName: Name, level: Level | undefined, source: Name): Origin {
    let origin = this.#origins.get(loggerName);
    while (origin !== undefined && !matches(origin, loggerName, level, source)) origin = origin.next;
    origin ??= this.#add(loggerName, level, source);
    if (this.#last !== undefined) this.#last.follower = origin;
    return origin;
  }

  #writeAnew(origin: Origin, millis: number | undefined, out: ByteBuffer): void {
    const start = out.length;
    if (millis !== undefined) this.#writeTime(out, millis);
    origin.beforeMessage.writeTo(out);
    // Each member begins with a comma, and the first one becomes the brace.
    out.bytes[start] = OPEN_OBJECT;
    origin.head.readFrom(out, start);
    origin.millis = millis;
  }

  #writeTime(out: ByteBuffer, millis: number): void {
    let rest = millis - this.#second;
    if (!(rest >= 0 && rest < 1000 && (rest | 0) === rest)) {
      if (!(Number.isInteger(millis) && millis >= 1000 && millis < 8e15)) {
        this.#writeUnusualTime(out, millis);
        return;
      }
      rest = millis % 1000;
      this.#startSecond(millis - rest);
    }
    (this.#secondBytes as Encoded).writeTo(out);
    out.reserve(5);
    out.length = writeDigits(out.bytes, out.length, rest, 3);
    if (this.#epochTime) return;
    out.view.setUint16(out.length, 0x5a22); // Z"
    out.length += 2;
  }

  #startSecond(second: number): void {
    const start = this.#epochTime ? `${second / 1000}` : `"${isoTime(second).slice(0, -"000Z".length)}`;
    this.#secondBytes = encoded(`,${quote(this.#layout.keys.time)}:${start}`);
    this.#second = second;
  }

  #writeUnusualTime(out: ByteBuffer, millis: number): void {
    writeLabel(out, this.#layout.keys.time);
    if (this.#epochTime) writeNumber(out, Number(millis));
    else writeString(out, isoTime(millis));
  }

  #add(loggerName: Name, level: Level | undefined, source: Name): Origin {
    if (++this.#count > MAX_ORIGINS) {
      this.#origins.clear();
      this.#last = undefined;
      this.#count = 1;
    }
    const { keys, format } = this.#layout;
    const members: [string, unknown][] = [
      ...(level === undefined ? [] : this.#layout.levelMembers(level)),
      [keys.logger, loggerName || undefined],
      [keys.source, source],
      ...Object.entries(format.constants ?? {}),
    ];
    const late = format.earlyMessage ? members.splice(level === undefined ? 0 : 1) : undefined;
    const next = this.#origins.get(loggerName);
    const origin: Origin = {
      loggerName,
      level,
      source,
      beforeMessage: new Encoded((out) => {
        writeMembers(out, members);
        writeLabel(out, keys.msg);
      }),
      afterMessage: late && new Encoded((out) => writeMembers(out, late)),
      head: new Encoded(),
      millis: Number.NaN,
      follower: undefined,
      next: chainLength(next) < MAX_CHAIN ? next : undefined,
    };
    this.#origins.set(loggerName, origin);
    return origin;
  }
}

const matches = (origin: Origin, loggerName: Name, level: Level | undefined, source: Name): boolean =>
  origin.loggerName === loggerName && origin.level === level && origin.source === source;

const chainLength = (origin: Origin | undefined): number => (origin === undefined ? 0 : 1 + chainLength(origin.next));

function writeMembers(out: ByteBuffer, members: [string, unknown][]): void {
  for (const [key, value] of members) {
    if (value === undefined) continue;
    writeLabel(out, key);
    if (typeof value === "number") writeNumber(out, value);
    else writeString(out, String(value));
  }
}

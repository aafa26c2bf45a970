// Numbers are written digit by digit. Asking the engine costs a call, a string, and a place in a cache of such strings,
// which the collector must then copy.

import type { ByteBuffer } from "../output/byte-buffer.ts";

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
const BILLION = 1e9;
const MAX_LENGTH = 32;
const POWERS_OF_TEN = Array.from({ length: 20 }, (_, exponent) => Number(`1e${exponent}`));
/** Multiplying by this splits a double into two halves of 26 bits, whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;
/** A comparison closer than this could be decided by rounding, and is left to the engine. */
const DOUBT = 1e-6;

/** Writes a number as `JSON.stringify` does, but NaN and the infinities as strings. */
export function writeNumber(out: ByteBuffer, value: number): void {
  out.reserve(MAX_LENGTH);
  if ((value | 0) === value && value >= 0) out.length = writeDigits(out.bytes, out.length, value, digitsIn(value));
  else writeOther(out, value);
}

/** Writes the last `count` digits of a whole number below 2^31, with leading zeros, and returns the offset after them. */
export function writeDigits(bytes: Uint8Array, start: number, value: number, count: number): number {
  let rest = value | 0;
  for (let at = start + count - 1; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return start + count;
}

function digitsIn(value: number): number {
  if (value < 1e4) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : 4;
  if (value < 1e7) return value < 1e5 ? 5 : value < 1e6 ? 6 : 7;
  return value < 1e8 ? 8 : value < 1e9 ? 9 : 10;
}

function writeOther(out: ByteBuffer, value: number): void {
  const { bytes } = out;
  const size = Math.abs(value);
  let at = out.length;
  if (value < 0) bytes[at++] = MINUS;
  let end = -1;
  if (size >= 0.001 && size < BILLION) end = writeDecimal(bytes, at, size);
  else if (size >= BILLION && Number.isSafeInteger(size)) {
    const rest = size % BILLION;
    const billions = (size - rest) / BILLION;
    end = writeDigits(bytes, writeDigits(bytes, at, billions, digitsIn(billions)), rest, 9);
  }
  if (end >= 0) out.length = end;
  else out.writeText(Number.isFinite(value) ? `${value}` : `"${value}"`);
}

/** Returns the offset after the number, or -1 to leave it to the engine. */
function writeDecimal(bytes: Uint8Array, start: number, value: number): number {
  const units = value | 0;
  const point = writeDigits(bytes, start, units, digitsIn(units));
  if (units === value) return point;
  bytes[point] = POINT;
  const thousandths = Math.floor(value * 1000 + 0.5);
  // With so few digits, a decimal that divides back to the same number is also the shortest one that does.
  let end =
    thousandths / 1000 === value
      ? writeDigits(bytes, point + 1, thousandths - units * 1000, 3)
      : writeFraction(bytes, point + 1, value);
  while (end > 0 && bytes[end - 1] === ZERO) end--;
  return end;
}

/**
 * Writes the decimals that make 17 significant digits, the last of them zeros where fewer identify the double. Any decimal
 * within half the gap between neighbouring doubles reads back as this one, so the roundest of those is the shortest form.
 */
function writeFraction(bytes: Uint8Array, start: number, value: number): number {
  const units = value | 0;
  const decimals = units > 0 ? 17 - digitsIn(units) : value >= 0.1 ? 17 : value >= 0.01 ? 18 : 19;
  const scale = POWERS_OF_TEN[decimals] as number;
  const powerOfTwo = units > 0 ? 1 << (31 - Math.clz32(units)) : (1 << (31 - Math.clz32(value * 1024))) / 1024;
  const halfGap = powerOfTwo * (Number.EPSILON / 2) * scale;
  // The scaled fraction has too many digits for one double: `low` has the last eight, and what lies below them.
  const scaled = (value - units) * scale;
  const high = Math.floor(scaled / 1e8);
  const low = scaled - high * 1e8 + roundingError(value - units, scale);
  for (let step = 100; step >= 1; step /= 10) {
    const rounded = Math.floor(low / step + 0.5) * step;
    const distance = Math.abs(low - rounded);
    if (distance > halfGap + DOUBT) continue;
    if (distance > halfGap - DOUBT || distance > step / 2 - DOUBT) return -1;
    const carry = Math.floor(rounded / 1e8);
    return writeDigits(bytes, writeDigits(bytes, start, high + carry, decimals - 8), rounded - carry * 1e8, 8);
  }
  return -1;
}

/** The exact product less the rounded one. */
function roundingError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

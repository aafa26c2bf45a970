import { cutMarker } from "./limits.ts";

/** The bytes of an ArrayBuffer or of any view on one. */
export function bytesOf(value: object): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

/** Bytes as hexadecimal digits, cut after `limit` bytes. */
export function hex(bytes: Uint8Array, limit: number): string {
  let text = "";
  for (const byte of bytes.subarray(0, limit)) text += byte.toString(16).padStart(2, "0");
  return bytes.length > limit ? text + cutMarker(bytes.length - limit, "bytes") : text;
}

/** An own data property, read without running a getter. */
export function ownValue(object: object | null, key: string | symbol): unknown {
  return object === null ? undefined : Object.getOwnPropertyDescriptor(object, key)?.value;
}

export function functionText(value: object): string {
  const name = ownValue(value, "name");
  return `[Function ${typeof name === "string" && name !== "" ? name : "(anonymous)"}]`;
}

/** The name of an object's class; empty for a plain object. */
export function className(value: object): string {
  const type = ownValue(Object.getPrototypeOf(value), "constructor");
  const name = typeof type === "function" ? ownValue(type, "name") : "";
  return typeof name === "string" && name !== "Object" ? name : "";
}

/** ISO 8601 in UTC, without throwing on a time out of range. */
export function isoTime(millis: number): string {
  const date = new Date(millis);
  return Number.isNaN(date.getTime()) ? "Invalid Date" : date.toISOString();
}

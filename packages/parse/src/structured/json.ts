import { isObject } from "../event/event.ts";

/** Written out, since V8 skips ahead in the text only for a pattern without a loop. */
const SIXTEEN_DIGITS = new RegExp("\\d".repeat(16));
const LONG_INTEGER = /[:,[]\s?-?\d{16}/;

/** The object that this text is the JSON of, if it is. An integer too long for a number is kept whole, as a string. */
export function jsonObject(text: string): Record<string, unknown> | undefined {
  if (text.charCodeAt(text.length - 1) !== 125) return undefined;
  const value = jsonValue(text);
  return isObject(value) ? value : undefined;
}

/** The value that this text is the JSON of, or undefined. */
export function jsonValue(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return SIXTEEN_DIGITS.test(text) && LONG_INTEGER.test(text) ? JSON.parse(quoteLongIntegers(text)) : value;
  } catch {
    return undefined;
  }
}

/** Whether the text is an integer that would be printed otherwise after it has been a number. */
export const losesDigits = (text: string): boolean => /^-?\d{16,}$/.test(text) && String(Number(text)) !== text;

function quoteLongIntegers(json: string): string {
  let inString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return !inString && losesDigits(token) ? `"${token}"` : token;
  });
}

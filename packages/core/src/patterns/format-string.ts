import { timeConversion, zonedText } from "./time-conversions.ts";

/** One argument of a format string. It is worked out only if the string mentions it. */
export type Argument<T> = { readonly date: (input: T) => Date } | { readonly text: (input: T) => string | null };

const SPECIFIER = /%(?:(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([tT])?([a-zA-Z%]))?/g;
const MAX_WIDTH = 100_000;

/**
 * Compiles a `java.util.Formatter` string for arguments that are dates or texts.
 * Throws a SyntaxError, naming the specifier, wherever the JDK would refuse the string.
 */
export function compileFormat<T>(format: string, given: readonly Argument<T>[]): (input: T) => string {
  const parts: (string | ((input: T) => string))[] = [];
  let end = 0;
  let next = 0;
  let previous: Argument<T> | undefined;
  for (const match of format.matchAll(SPECIFIER)) {
    const [whole, index, flags = "", width, precision, time, letter = ""] = match;
    const check = (valid: boolean, problem: string): void => {
      if (!valid) throw new SyntaxError(`"${whole}" ${problem}`);
    };
    check(letter !== "", "is incomplete; a percent sign is written %%");
    check(/^(-?<?|<-)$/.test(flags), "has a flag that does not apply");
    check(width !== undefined || !flags.includes("-"), "needs a width");
    check(Number(width ?? 0) <= MAX_WIDTH && Number(precision ?? 0) < 2 ** 31, "is too wide");
    check(Number(index ?? 1) > 0 && Number(index ?? 1) < 2 ** 31, "has a bad index; they count from 1");
    const justify = (text: string): string =>
      flags.includes("-") ? text.padEnd(Number(width)) : text.padStart(Number(width ?? 0));
    parts.push(format.slice(end, match.index));
    end = match.index + whole.length;

    if (time === undefined && (letter === "%" || letter === "n")) {
      check(precision === undefined && !flags.includes("<"), "takes no argument or precision");
      check(letter === "%" || width === undefined, "takes no width");
      parts.push(letter === "%" ? justify("%") : "\n");
      continue;
    }
    if (!flags.includes("<")) previous = given[index === undefined ? next++ : Number(index) - 1];
    if (previous === undefined) throw new SyntaxError(`"${whole}" has no argument; there are ${given.length}`);
    check(time === undefined || precision === undefined, "takes no precision");
    const convert = time === undefined ? general(letter, previous) : temporal(letter, previous);
    if (convert === undefined) throw new SyntaxError(`"${whole}" is not a conversion for its argument`);
    const upper = /[A-Z]/.test(time ?? letter);
    const length = precision === undefined ? undefined : Number(precision);
    if (!upper && length === undefined && width === undefined) parts.push(convert);
    else {
      parts.push((input) => {
        const text = convert(input).slice(0, length);
        return justify(upper ? text.toUpperCase() : text);
      });
    }
  }
  parts.push(format.slice(end));
  return (input) => {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : part(input);
    return text;
  };
}

function temporal<T>(letter: string, argument: Argument<T>): ((input: T) => string) | undefined {
  const convert = timeConversion(letter);
  return convert && "date" in argument ? (input) => convert(argument.date(input)) : undefined;
}

function general<T>(letter: string, argument: Argument<T>): ((input: T) => string) | undefined {
  const text = "text" in argument ? argument.text : (input: T) => zonedText(argument.date(input));
  switch (letter.toLowerCase()) {
    case "s":
      return (input) => text(input) ?? "null";
    case "b":
      return (input) => String(text(input) !== null);
    case "h":
      return (input) => hashCode(text(input));
    default:
      return undefined;
  }
}

/** Java's String.hashCode, in hexadecimal. */
function hashCode(text: string | null): string {
  if (text === null) return "null";
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) >>> 0;
  return hash.toString(16);
}

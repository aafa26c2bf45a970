/**
 * Compiles a `java.text.ChoiceFormat` pattern, such as `0#none|1#one|1<many`, to a function that picks the text for a
 * number. Throws where the JDK does.
 */
export function choiceFormat(pattern: string): (value: number) => string {
  const choices = parse(pattern);
  return (value) => {
    const above = choices.findIndex((choice) => !(value >= choice.from));
    const choice = choices.at(above === -1 ? -1 : Math.max(above - 1, 0));
    if (choice === undefined) throw new SyntaxError("No choices");
    return choice.text;
  };
}

function parse(pattern: string): { from: number; text: string }[] {
  const choices: { from: number; text: string }[] = [];
  let from = 0;
  let limit = "";
  let text: string | undefined;
  let quoted = false;
  for (let at = 0; at < pattern.length; at++) {
    const char = pattern.charAt(at);
    if (char === "'" && pattern[at + 1] !== "'") quoted = !quoted;
    else if (!quoted && "#≤<".includes(char)) {
      from = char === "<" ? justAbove(parseLimit(limit)) : parseLimit(limit);
      if (from <= (choices.at(-1)?.from ?? Number.NaN)) throw new SyntaxError("Limits must ascend");
      limit = "";
      text = "";
    } else if (!quoted && char === "|") {
      choices.push({ from, text: text ?? "" });
      text = undefined;
    } else {
      if (char === "'") at++;
      if (text === undefined) limit += char;
      else text += char;
    }
  }
  return text === undefined ? choices : [...choices, { from, text }];
}

function parseLimit(text: string): number {
  const number = /^-?∞$/.test(text) ? text.replace("∞", "Infinity") : text.trim();
  if (!/^[+-]?(NaN|Infinity|(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[fd]?)$/i.test(number)) {
    throw new SyntaxError(`Bad limit: ${text}`);
  }
  return Number.parseFloat(number);
}

/** The next double. Those of one sign are ordered as their bits are. */
function justAbove(value: number): number {
  if (!Number.isFinite(value)) return value;
  if (value === 0) return Number.MIN_VALUE;
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, value);
  bits.setBigInt64(0, bits.getBigInt64(0) + (value > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

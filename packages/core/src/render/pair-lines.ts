/** Begins every line after a record's first, so that none can pass for another record. */
export const INDENT = "    ";

/** A field as it is shown. */
export interface Pair {
  /** `key=`, perhaps in colour. */
  readonly label: string;
  readonly labelWidth: number;
  /** The value's lines; there is at least one. */
  readonly lines: readonly string[];
}

const widthOf = ({ labelWidth, lines }: Pair): number =>
  lines.length > 1 ? Number.POSITIVE_INFINITY : labelWidth + (lines[0] as string).length;

/**
 * Lays pairs out in their order: `beside` the message while they fit into the `room` left on its line, and then `below` it.
 * There they start at the message's `margin` if each fits, and otherwise use the whole `width`.
 */
export function pairLines(
  pairs: readonly Pair[],
  room: number,
  margin: number,
  width: number,
): { beside: string; below: string } {
  let beside = "";
  let count = 0;
  for (let left = room - 1; count < pairs.length; count++) {
    const pair = pairs[count] as Pair;
    left -= widthOf(pair) + 1;
    if (!(left >= 0)) break;
    beside += `${count === 0 ? "  " : " "}${pair.label}${pair.lines[0]}`;
  }
  if (count === pairs.length) return { beside, below: "" };
  const rest = pairs.slice(count);
  const indent = rest.every((pair) => margin + widthOf(pair) <= width) ? " ".repeat(margin) : INDENT;
  let below = "";
  let left = 0;
  for (const pair of rest) {
    const size = widthOf(pair);
    below += size < left ? " " : `\n${indent}`;
    left = size < left ? left - size - 1 : width - indent.length - size;
    below += pair.label + (left >= 0 ? pair.lines[0] : valueLines(pair, width));
  }
  return { beside, below };
}

/** A value too large for one line. An object or a list breaks after its commas; a string stays whole, so it can be copied. */
function valueLines({ labelWidth, lines }: Pair, width: number): string {
  const text = lines[0] as string;
  if (lines.length > 1 || text.startsWith('"')) return lines.join(`\n${INDENT}`);
  const hanging = `${INDENT}  `;
  let broken = "";
  let start = 0;
  for (let room = width - INDENT.length - labelWidth; text.length - start > room; room = width - hanging.length) {
    let comma = text.indexOf(", ", start);
    if (comma < 0) break;
    if (comma < start + room) comma = text.lastIndexOf(", ", start + room - 1);
    broken += `${text.slice(start, comma + 1)}\n${hanging}`;
    start = comma + 2;
  }
  return broken + text.slice(start);
}

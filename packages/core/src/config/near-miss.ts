/** The known word that this one is a slip for: the same but for letter case, separators and one or two letters. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_.]/g, "");
  const written = plain(word.slice(0, 100));
  for (const allowed of [0, 1, 2]) {
    const found = known.find((name) => name.length > 3 * allowed && isWithin(written, plain(name), allowed));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Whether so many letters, added, dropped, changed or swapped, turn one word into the other. */
function isWithin(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), edits);
  const skipping = (inA: number, inB: number): boolean => isWithin(a.slice(inA), b.slice(inB), edits - 1);
  const swapped = a[0] === b[1] && a[1] === b[0];
  return edits > 0 && (skipping(1, 0) || skipping(0, 1) || skipping(1, 1) || (swapped && skipping(2, 2)));
}

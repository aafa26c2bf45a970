/** The text with the decimal digits of every script of the basic plane as 0 to 9, as Java's Integer.parseInt reads them. */
export function asciiDigits(text: string): string {
  return text.replace(/\p{Nd}/gu, (digit) => {
    if (digit.length > 1) return digit;
    // Unicode keeps each script's digits in a run from zero to nine.
    const code = digit.codePointAt(0) as number;
    let zero = code;
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
    return String((code - zero) % 10);
  });
}

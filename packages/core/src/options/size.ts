const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?))?b?$/i;

/**
 * The bytes in a size as people write it, such as 1048576, "500kB", "10 MB", "1.5GiB" or "10m", in any letter case.
 * A kB is 1,000 bytes and a KiB is 1,024. Undefined for anything else, and for less than one byte.
 */
export function parseSize(size: unknown): number | undefined {
  if (typeof size === "number") return Number.isSafeInteger(size) && size > 0 ? size : undefined;
  const [, digits, prefix, binary] = (typeof size === "string" && SIZE.exec(size.trim())) || [];
  if (digits === undefined) return undefined;
  if (prefix === undefined) return parseSize(Number(digits));
  return parseSize(Math.round(Number(digits) * (binary ? 1024 : 1000) ** ("kmgt".indexOf(prefix.toLowerCase()) + 1)));
}

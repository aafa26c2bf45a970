/**
 * Gives a class or method loggification rules of its own: `@Loggify("ALL=FINE")`.
 * The Loggifier reads and removes it. In code that is not loggified it is a decorator that does nothing.
 */
export function Loggify(..._rules: (string | readonly string[])[]): (...target: unknown[]) => void {
  return () => {};
}

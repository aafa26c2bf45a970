import { parseJavaScriptLevel } from "./level-names.ts";
import type { Logger } from "./logger.ts";

/**
 * A subclass may use `level` for something of its own. So a value that is no level becomes an ordinary property there,
 * where any other logger refuses it. True if it did.
 */
export function keepAsOwnLevel(logger: Logger, value: unknown): boolean {
  // This also knows the Logger of another copy. The root's class is a subclass, but none of the application's.
  if (Object.hasOwn(Object.getPrototypeOf(logger), "level") || logger.getName() === "") return false;
  try {
    parseJavaScriptLevel(value as string);
    return false;
  } catch {
    Object.defineProperty(logger, "level", { value, writable: true, enumerable: true, configurable: true });
    return true;
  }
}

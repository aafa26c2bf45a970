/**
 * Under Yarn's Plug'n'Play, only `import` finds what an ES module imports, and `require` does not. The Loggifier's
 * parser is such a module, so it is imported ahead of the preload, which then finds it loaded.
 */
export async function importForPnp(args: readonly string[] = []): Promise<void> {
  const { LOGWEAVE_RULE, LOGWEAVE_SELECTOR, LOGWEAVE_CONFIG } = process.env;
  const asked = LOGWEAVE_RULE || LOGWEAVE_SELECTOR || LOGWEAVE_CONFIG;
  if (asked || args.some((argument) => /^--(rule|selector|config)\b/.test(argument))) await import("@logweave/loggify");
}

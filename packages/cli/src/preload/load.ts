/** Where this code is. An application's CommonJS bundle has no `import.meta`, so there the main script stands in. */
export function ownUrl(): string {
  return import.meta.url ?? process.getBuiltinModule("node:url").pathToFileURL(process.argv[1] ?? "./").href;
}

/** Loads a package synchronously, and only when it is needed. */
export function load<T>(specifier: string): T {
  const { emitWarning } = process;
  // Node 22.12 warns when an ES module is required.
  process.emitWarning = () => {};
  try {
    return process.getBuiltinModule("node:module").createRequire(ownUrl())(specifier);
  } finally {
    process.emitWarning = emitWarning;
  }
}

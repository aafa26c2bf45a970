/** Loads a package synchronously, and only when it is needed. */
export function load<T>(specifier: string): T {
  const { emitWarning } = process;
  // Node 22.12 warns when an ES module is required.
  process.emitWarning = () => {};
  try {
    return process.getBuiltinModule("node:module").createRequire(import.meta.url)(specifier);
  } finally {
    process.emitWarning = emitWarning;
  }
}

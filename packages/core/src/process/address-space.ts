/** The process's limit on address space in bytes, as `ulimit -v` sets it. Infinity if there is none, or it is unknown. */
export function addressSpaceLimit(): number {
  try {
    const limits = process.getBuiltinModule("node:fs").readFileSync("/proc/self/limits", "latin1");
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Number.POSITIVE_INFINITY);
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

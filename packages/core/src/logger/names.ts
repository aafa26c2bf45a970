// The JDK splits a name at its dots, but ignores a final dot, and takes all from an empty segment on for the last one.

/** The name one step up. */
export function parentName(name: string): string {
  if (name.startsWith(".")) return "";
  const gap = name.indexOf("..");
  return name.slice(0, gap >= 0 ? gap : Math.max(name.lastIndexOf(".", name.length - 2), 0));
}

/** The other name that has the same place in the tree, if there is one: "a." for "a", and "a" for "a.". */
export function twinName(name: string): string | undefined {
  if (name === "" || name.startsWith(".") || name.includes("..")) return undefined;
  return name.endsWith(".") ? name.slice(0, -1) : `${name}.`;
}

/** The logger for a library's name, such as debug's `express:router`. A final colon must not make a twin. */
export function loggerNameOf(name: string): string {
  return name.replace(/(?<=[^:]):$/, "").replaceAll(":", ".");
}

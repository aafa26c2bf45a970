import { warn } from "../process/faults.ts";
import { folded } from "./keys.ts";

/** The keys on the way to a secret, folded. `null` stands for any key. */
export type Path = readonly (string | null)[];

export const NO_PATHS: readonly Path[] = [];

/** What is left of the paths that lead through this key. An empty one among them has arrived at its secret. */
export function pathsBelow(paths: readonly Path[], foldedKey: string): readonly Path[] {
  let below: Path[] | undefined;
  for (const path of paths) {
    if (path[0] !== null && path[0] !== foldedKey) continue;
    below ??= [];
    below.push(path.slice(1));
  }
  return below ?? NO_PATHS;
}

export function hasArrived(paths: readonly Path[]): boolean {
  return paths.length > 0 && paths.some((path) => path.length === 0);
}

/** Undefined if the text is not a path. */
export function pathIn(text: string): Path | undefined {
  const step = /(?:^|(?!^)\.)([^.[\]]+)|\[(\d+|\*)\]|\[(["'])(.*?)\3\]/y;
  const path: (string | null)[] = [];
  while (step.lastIndex < text.length) {
    const [match, name, index, , quoted] = step.exec(text) ?? [];
    if (match === undefined) return undefined;
    const key = name?.trim() ?? index;
    path.push(key === "*" ? null : folded(quoted ?? (key as string)));
  }
  return path;
}

/** Throws if the text is not a path, and warns if it is one that is unlikely ever to match. */
export function parsePath(text: string): Path {
  const path = pathIn(text);
  if (path === undefined) {
    throw new SyntaxError(`Bad redaction path "${text}": expected one such as user.card, items[*].code or a["x.y"]`);
  }
  const advice = adviceOn(text.replace(/\[(["']).*?\1\]/g, "[0]"));
  if (advice !== undefined) warn(`the redaction path "${text}" is unlikely to match: ${advice}`);
  return path;
}

function adviceOn(text: string): string | undefined {
  if (text.includes(",")) return "give each path by itself";
  if (text.includes("**")) return "a key, not a path, matches at any depth";
  if (/[^.[]\*|\*[^.[\]]/.test(text)) return "* stands for a whole name in a path; a key may have it in part of one";
  if (/^(?:\$|fields)\./.test(text)) return "a path starts with the name of a field";
  return text === "msg" ? "the message is not a field; use a pattern" : undefined;
}

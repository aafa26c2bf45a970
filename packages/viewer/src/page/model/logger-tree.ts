import type { LoggerState } from "../../protocol/feed.ts";

/** Segments of a name beyond which no further ancestors are shown. */
const MAX_DEPTH = 12;
const MAX_NAMES = 2000;

export interface Branch {
  readonly name: string;
  /** The part of the name that its parent lacks. */
  readonly label: string;
  readonly depth: number;
  readonly children: Branch[];
  /** The records of this logger and its descendants. */
  count: number;
  own: string | null;
  effective: string;
}

/** The root of the tree of the process's loggers, the names that records bear, and the ancestors of both. */
export function loggerTree(loggers: readonly LoggerState[], counts: ReadonlyMap<string, number>): Branch {
  const states = new Map(loggers.map((state) => [state.name, state]));
  const branches = new Map<string, Branch>();

  function branchOf(name: string, parent?: Branch): Branch {
    let branch = branches.get(name);
    if (branch === undefined) {
      const { own = null, effective = parent?.effective ?? "INFO" } = states.get(name) ?? {};
      const label = parent?.name ? name.slice(parent.name.length + 1) : name;
      branch = {
        name,
        label: label || name,
        depth: parent ? parent.depth + 1 : 0,
        children: [],
        count: 0,
        own,
        effective,
      };
      branches.set(name, branch);
      parent?.children.push(branch);
    }
    return branch;
  }

  const root = branchOf("");
  for (const name of [...new Set([...states.keys(), ...counts.keys()])].slice(0, MAX_NAMES)) {
    const count = counts.get(name) ?? 0;
    for (let branch = root; branch.name !== name; branch.count += count) {
      const dot = branch.depth < MAX_DEPTH ? name.indexOf(".", branch.name.length + 1) : -1;
      branch = branchOf(dot < 0 ? name : name.slice(0, dot), branch);
    }
  }
  for (const count of counts.values()) root.count += count;
  for (const { children } of branches.values()) children.sort((a, b) => (a.name < b.name ? -1 : 1));
  return root;
}

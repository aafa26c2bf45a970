import { readFileSync, statSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import { type Job, rewrite } from "../rewrite/rewrite.ts";
import { MAX_SOURCE } from "../rewrite/source-file.ts";

const MARK = "//# sourceMappingURL=";

/** Reads a file, given its path from the source's folder. It may throw. */
export type SiblingReader = (path: string) => string | undefined;

export function siblingsOf(file: string): SiblingReader {
  return (path) => {
    const sibling = resolve(dirname(file), path);
    const stats = statSync(sibling);
    return stats.isFile() && stats.size <= 4 * MAX_SOURCE ? readFileSync(sibling, "utf8") : undefined;
  };
}

/** Takes the comment that names a source map off a source, and reads the map. One that is no use is ignored. */
export function detachMap(text: string, read: SiblingReader): { source: string; map?: string } {
  const at = text.lastIndexOf(MARK);
  const link = at < 0 ? undefined : /^([^\s"'`*]+)\s*$/.exec(text.slice(at + MARK.length))?.[1];
  if (link === undefined) return { source: text };
  const source = text.slice(0, at);
  try {
    const inline = /^data:[^,]*;base64,/.exec(link)?.[0];
    const json = inline ? Buffer.from(link.slice(inline.length), "base64").toString() : read(decodeURIComponent(link));
    const map = JSON.parse(json ?? "");
    if (typeof map.mappings !== "string" || !Array.isArray(map.sources)) return { source };
    // Its sources are relative to its own folder, and the new map will lie in the source's.
    const folder = inline ? "." : posix.dirname(link);
    if (folder !== "." && !map.sourceRoot) map.sourceRoot = `${folder}/`;
    return { source, map: JSON.stringify({ names: [], ...map }) };
  } catch {
    return { source };
  }
}

/** Rewrites a file's text, and ends it with a source map that leads back to what its author wrote. */
export function rewriteFile(job: Job, read: SiblingReader): { text: string; points: number } | undefined {
  const result = rewrite({ ...job, ...detachMap(job.source, read) });
  if (result === undefined) return undefined;
  const map = Buffer.from(result.map()).toString("base64");
  return { text: `${result.code}\n${MARK}data:application/json;base64,${map}\n`, points: result.points };
}

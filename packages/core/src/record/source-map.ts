import type { SourceMap } from "node:module";
import { host } from "../process/host.ts";

const MAX_CACHED = 200;
const MAX_FILE_BYTES = 64 * 1024 * 1024;

const maps = new Map<string, { map: SourceMap; base: URL } | undefined>();

/** A position in the file that its author wrote, if the running file names a source map; else the same position. */
export function originalPosition(location: string, line: number, column: number): { file: string; line: number } {
  const node = host();
  if (!node) return { file: location, line };
  const { fileURLToPath } = node.getBuiltinModule("node:url");
  const toPath = (url: string): string => (url.startsWith("file:") ? fileURLToPath(url) : url);
  const file = toPath(location);
  if (!maps.has(file)) {
    if (maps.size >= MAX_CACHED) maps.clear();
    maps.set(file, loadMap(file));
  }
  const found = maps.get(file);
  const entry = found?.map.findEntry(line - 1, column - 1);
  if (!found || !entry || !("originalSource" in entry) || !entry.originalSource) return { file, line };
  const source = `${found.map.payload.sourceRoot?.replace(/[^/]$/, "$&/") ?? ""}${entry.originalSource}`;
  return { file: toPath(new URL(source, found.base).href), line: entry.originalLine + 1 };
}

function loadMap(file: string): { map: SourceMap; base: URL } | undefined {
  const { readFileSync, statSync } = process.getBuiltinModule("node:fs");
  const load = (path: string | URL): string => (statSync(path).size > MAX_FILE_BYTES ? "" : readFileSync(path, "utf8"));
  try {
    const text = load(file);
    const link = /^\/\/# sourceMappingURL=(\S+)\s*$/.exec(text.slice(text.lastIndexOf("//# sourceMappingURL=")))?.[1];
    if (!link) return undefined;
    const own = process.getBuiltinModule("node:url").pathToFileURL(file);
    const inline = link.startsWith("data:");
    const base = inline ? own : new URL(link, own);
    const json = inline ? Buffer.from(link.slice(link.indexOf(",") + 1), "base64").toString() : load(base);
    return { map: new (process.getBuiltinModule("node:module").SourceMap)(JSON.parse(json)), base };
  } catch {
    return undefined;
  }
}

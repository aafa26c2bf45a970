import { createRequire } from "node:module";
import { dirname } from "node:path";
import { reasonOf } from "@logweave/core/internal";
import { createUnplugin, type UnpluginInstance } from "unplugin";
import { linkOf, RUNTIME } from "./project/link.ts";
import { packageOf } from "./project/packages.ts";
import { selectedPath } from "./project/paths.ts";
import { detachMap, siblingsOf } from "./project/source-maps.ts";
import { rewrite } from "./rewrite/rewrite.ts";
import { isScript, type SourceFile } from "./rewrite/source-file.ts";
import { type LoggifyOptions, policyOf } from "./rules/settings.ts";

/** The runtime by name where the file can find it so; a dependency may not, and gets the Loggifier's own copy. */
function runtimeFor(file: string): string {
  try {
    createRequire(file).resolve(RUNTIME);
    return RUNTIME;
  } catch {
    return createRequire(import.meta.url).resolve(RUNTIME);
  }
}

const looksCommonJs = ({ source }: SourceFile): boolean =>
  /\b(require\s*\(|module\.exports\b|exports\s*[.[])/.test(source);

/**
 * The Loggifier as a bundler plug-in: `loggifyPlugin.vite(options)`, and likewise `rollup`, `esbuild` and `webpack`.
 * A file that cannot be loggified fails the build.
 */
export const loggifyPlugin: UnpluginInstance<LoggifyOptions | undefined, false> = createUnplugin<
  LoggifyOptions | undefined,
  false
>((options, { framework }) => {
  const policy = policyOf(options ?? {}, "loggifyPlugin");
  // These two decide as Node does; for the others every file is an ES module unless it is written as CommonJS.
  const followsNode = framework === "webpack" || framework === "esbuild";
  const fileOf = (id: string): string => id.replace(/\?v=\w+$/, "");
  return {
    name: "loggify",
    // Before types are stripped, since casts are points.
    enforce: "pre",
    transformInclude: (id) => isScript(fileOf(id)) && selectedPath(fileOf(id), policy) !== undefined,
    transform(text, id) {
      const file = fileOf(id);
      const path = selectedPath(file, policy) as string;
      const isModule = (parsed: SourceFile): boolean =>
        packageOf(dirname(file))?.type === "module" || !(followsNode || looksCommonJs(parsed));
      try {
        const link = (parsed: SourceFile) => linkOf(parsed, () => isModule(parsed), runtimeFor(file));
        const result = rewrite({ ...detachMap(text, siblingsOf(file)), path, layers: policy.layers, link });
        return result && { code: result.code, map: JSON.parse(result.map(file)) };
      } catch (cause) {
        throw new Error(`${path}: ${reasonOf(cause)}`, { cause });
      }
    },
  };
});

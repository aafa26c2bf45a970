import type { Node } from "oxc-parser";
import type { Link } from "../rewrite/module.ts";
import type { SourceFile } from "../rewrite/source-file.ts";

export const RUNTIME = "@logweave/core/runtime";

/** Imports and exports of types vanish, and `import x = require()` and `export =` are CommonJS. */
function makesModule(node: Node): boolean {
  if (node.type === "ImportDeclaration") return node.importKind !== "type";
  return node.type.startsWith("Export") && "exportKind" in node && node.exportKind !== "type";
}

/** How a file that is written out gets the runtime. `isModule` decides where neither its name nor its syntax does. */
export function linkOf(file: SourceFile, isModule: () => boolean, specifier: string = RUNTIME): Link {
  if (/\.c[jt]s$/.test(file.path)) return { by: "require", specifier };
  const bySyntax = file.isTypeScript ? file.program.body.some(makesModule) : file.hasModuleSyntax;
  return { by: /\.m[jt]s$/.test(file.path) || bySyntax || isModule() ? "import" : "require", specifier };
}

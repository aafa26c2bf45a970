// The top level of a file: its own points, and its link to the runtime.
import type { PointTable } from "@logweave/core/internal";
import type { Function as FunctionNode, Node } from "oxc-parser";
import { readComments } from "./annotations.ts";
import { declaresHelper } from "./compiler-helpers.ts";
import { declared, fallsOffEnd } from "./functions.ts";
import { blockNames, bodyNames, extend, isDeclared } from "./scope.ts";
import { lastDirective, startOf, unexported } from "./syntax.ts";
import type { Frame, Weaver } from "./weaver.ts";

/** How a file gets the runtime's `connect`: from a module, or from a global variable that a loader has set. */
export type Link = { readonly by: "import" | "require"; readonly specifier: string } | { readonly by: "global" };

export const RUNTIME_GLOBAL = "$$logweaveConnect";

/** Finds the table of a loggified file, minified or not. */
export const LOGGIFIED: RegExp = /\{\s*"?\$\$loggified"?\s*:\s*1\s*,\s*"?files"?\s*:/;

const importsOthers = (node: Node): boolean => "source" in node && node.source !== null;

/**
 * In an import cycle an exported function can be called before its module's body has run, so it connects the
 * file itself. Everything that it uses for that is hoisted.
 */
export function earlyStart(weaver: Weaver, node: FunctionNode): string | undefined {
  if (!weaver.hoistedExports.has(node)) return undefined;
  const { logName } = weaver;
  return `typeof ${logName}=="undefined"&&typeof ${logName}e=="function"&&${logName}e();`;
}

function noteExports(weaver: Weaver, body: readonly Node[]): void {
  for (const node of body) {
    if (node.type === "ExportDefaultDeclaration" && node.declaration.type === "Identifier") {
      weaver.exported.add(node.declaration.name);
    }
    if (node.type !== "ExportNamedDeclaration" || node.source !== null) continue;
    for (const name of blockNames([node])) weaver.exported.add(name);
    for (const { local } of node.specifiers) if (local.type === "Identifier") weaver.exported.add(local.name);
  }
  for (const statement of body.some(importsOthers) ? body : []) {
    const node = unexported(statement);
    if (node.type !== "FunctionDeclaration") continue;
    if (node !== statement || weaver.exported.has(node.id?.name ?? "")) weaver.hoistedExports.add(node);
  }
}

/** In TypeScript an imported name may be a `const enum`, which has no value to log. */
function importedNames({ file }: Weaver): string[] {
  const specifiers = file.program.body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers : []));
  return file.isTypeScript ? [] : specifiers.map(({ local }) => local.name);
}

/** Loggifies a whole file. Its header shares the first statement's line, and all else follows the last line. */
export function visitModule(weaver: Weaver, link: Link): void {
  const { edits, logName, file } = weaver;
  const body: readonly Node[] = file.program.body;
  const [first, last] = [body[0], body.at(-1)];
  if (first === undefined || last === undefined) return;
  noteExports(weaver, body);
  weaver.addRules(readComments(weaver));
  const scope = extend(undefined, [...bodyNames(body), ...importedNames(weaver)]);
  const written = file.isTypeScript ? body : body.filter((node) => !declaresHelper(node));
  weaver.within({ scope }, () => weaver.statements(written));

  const clinit = weaver.point("CLINIT", 0);
  const entry = weaver.point("ENTRY", startOf(first));
  const exit = fallsOffEnd(body) ? weaver.point("RETURN", last.end - 1) : undefined;
  const opening = [clinit && weaver.log(clinit, clinit.site.class), entry && weaver.log(entry, "args=()")];
  const closing = exit ? `${weaver.log(exit)};` : "";
  if (weaver.points.length === 0) return;

  const specifier = link.by === "global" ? "" : JSON.stringify(link.specifier);
  const imports = link.by === "import" ? `import{connect as ${logName}r}from${specifier};` : "";
  const require = isDeclared(scope, "require") ? "module.require" : "require";
  const connect = { global: RUNTIME_GLOBAL, import: `${logName}r`, require: `${require}(${specifier}).connect` }[
    link.by
  ];
  const logs = opening.map((log) => (log ? `${log};` : "")).join("");
  const header = `${imports}var ${logName};${declared(weaver, weaver.context.frame as Frame)}${logName}i();${logs}`;
  const directive = lastDirective(body);
  edits.after(directive?.end ?? startOf(first), directive ? `;${header}` : header);

  const table: PointTable = { $$loggified: 1, files: weaver.files, sites: weaver.sites, points: weaver.points };
  const start = `function ${logName}i(){${logName}===void 0&&${connect}(${JSON.stringify(table)},function(l){${logName}=l})}`;
  // So early, the runtime's own module may not have run either.
  const early = weaver.hoistedExports.size > 0 ? `function ${logName}e(){try{${logName}i()}catch(e){}}` : "";
  edits.text.append(`\n;${closing}${start}${early}\n`);
}

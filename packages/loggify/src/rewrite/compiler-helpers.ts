// The functions that TypeScript, esbuild, Babel and SWC add to their output. The author wrote none of it, so it has no points.
import type { CallExpression, NewExpression, Node } from "oxc-parser";
import { dottedName, unwrap } from "./syntax.ts";

const TYPESCRIPT = `addDisposableResource assign asyncDelegator asyncGenerator asyncValues await awaiter
  classPrivateFieldGet classPrivateFieldIn classPrivateFieldSet createBinding decorate disposeResources esDecorate
  exportStar extends generator importDefault importStar makeTemplateObject metadata param propKey read rest
  rewriteRelativeImportExtension runInitializers setFunctionName setModuleDefault spreadArray values`;
const ESBUILD = `accessCheck async callDispose commonJS copyProps create decorateClass decorateElement decorateParam
  decoratorContext decoratorMetadata decoratorStart decoratorStrings defNormalProp defProp defProps esm expectFn export
  forAwait getOwnPropDesc getOwnPropDescs getOwnPropNames getOwnPropSymbols getProtoOf hasOwnProp knownSymbol name objRest
  privateAdd privateGet privateIn privateMethod privateSet privateWrapper propIsEnum publicField reExport spreadProps
  spreadValues toCommonJS toESM typeError using yieldStar`;
const BABEL_AND_SWC = `asyncToGenerator async_to_generator classCallCheck class_call_check createClass create_class
  defineProperty define_property export export_star getRequireWildcardCache interopRequireDefault interopRequireWildcard
  interop_require_default interop_require_wildcard toPrimitive toPropertyKey ts_decorate ts_metadata ts_param`;

const HELPERS = new Set([
  ...`${TYPESCRIPT} ${ESBUILD}`.split(/\s+/).map((name) => `__${name}`),
  ...BABEL_AND_SWC.split(/\s+/).map((name) => `_${name}`),
  "asyncGeneratorStep",
]);

/** Helpers that run the body of an async function, which is given to them as a generator. */
const RUNS_ASYNC = /^(__awaiter|__async)$/;

/** Whether a statement at the top of a file declares a helper. Compilers use `var` and `function` alone. */
export function declaresHelper(node: Node): boolean {
  if (node.type === "FunctionDeclaration") return HELPERS.has(node.id?.name ?? "");
  if (node.type !== "VariableDeclaration" || node.kind !== "var") return false;
  return node.declarations.every(({ id }) => id.type === "Identifier" && HELPERS.has(id.name));
}

/** The helper that is called, if it is one of the file's own or tslib's. */
export function helperCalled({ callee }: CallExpression | NewExpression): string | undefined {
  const name = dottedName(callee)?.replace(/^tslib\w*\./, "");
  return name !== undefined && HELPERS.has(name) ? name : undefined;
}

/** The generator that holds an async function's body, if this is the call that a compiler put in the body's place. */
export function asyncBodyIn(node: Node): Node | undefined {
  if (node.type !== "CallExpression" || !RUNS_ASYNC.test(helperCalled(node) ?? "")) return undefined;
  const last = node.arguments.at(-1);
  const body = last && unwrap(last);
  return body?.type === "FunctionExpression" && body.generator ? body : undefined;
}

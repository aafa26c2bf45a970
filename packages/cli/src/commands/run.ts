import { complain, USAGE } from "../options/complain.ts";
import { FLAGS, type FlagName, variableOf } from "../options/flags.ts";
import { preloadInDescendants } from "../preload/descendants.ts";
import { preload } from "../preload/preload.ts";

const Module = process.getBuiltinModule("node:module");
const { resolve } = process.getBuiltinModule("node:path");

const HELP = `Usage: logweave run [options] SCRIPT [arguments]

Runs a Node application, unmodified, and merges all that it logs into one stream.

${Object.entries(FLAGS)
  .map(([name, { takes = "", help }]) => `  ${`--${name} ${takes}`.padEnd(22)}${help}`)
  .join("\n")}
  -h, --help            show this help
  -v, --version         show the version

Each option has a variable, such as LOGWEAVE_OUT or LOGWEAVE_NO_STDIO=1, which
also serves the preload: node --import logweave/register SCRIPT
`;

interface Request {
  readonly options: Map<FlagName, string[]>;
  readonly script: string;
  readonly args: string[];
}

/**
 * `logweave run`. The application runs in this very process, so its id, stdin, signals and exit status are its own.
 * Gives an exit status only if the application is not started.
 */
export function runCommand(args: string[], version: () => string): number | undefined {
  let request: Request;
  try {
    const parsed = parse(args);
    if (typeof parsed === "string") {
      process.stdout.write(parsed === "help" ? HELP : version());
      return 0;
    }
    request = parsed;
  } catch (error) {
    complain(error);
    return USAGE;
  }
  // Through the environment, the options reach workers and children too.
  for (const [name, { separator }] of Object.entries(FLAGS)) {
    const values = request.options.get(name as FlagName);
    const value = separator ? values?.join(separator) : values?.at(-1);
    if (value) process.env[variableOf(name)] = value;
  }
  process.argv.splice(1, process.argv.length, request.script, ...request.args);
  preload({ descendant: false });
  preloadInDescendants(new URL("./register.js", import.meta.url));
  // Outside this module's evaluation, where what a CommonJS script throws would count as a rejected promise.
  setImmediate(() => Module.runMain(request.script));
  return undefined;
}

/** Options end at the script: all after it is the application's. */
function parse(args: string[]): Request | "help" | "version" {
  const rest = [...args];
  const options = new Map<FlagName, string[]>();
  while (rest[0]?.startsWith("-")) {
    const argument = rest.shift() as string;
    if (argument === "--") break;
    if (argument === "--help" || argument === "-h") return "help";
    if (argument === "--version" || argument === "-v") return "version";
    const [, name = "", inline] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (!Object.hasOwn(FLAGS, name)) throw new Error(`Unknown option ${argument} (see logweave run --help)`);
    const { takes } = FLAGS[name as FlagName];
    if (takes === undefined && inline !== undefined) throw new Error(`--${name} takes no value`);
    const value = takes === undefined ? "1" : (inline ?? (rest[0]?.startsWith("--") ? undefined : rest.shift()));
    if (!value) throw new Error(`--${name} needs a value: --${name} ${takes}`);
    options.set(name as FlagName, [...(options.get(name as FlagName) ?? []), value]);
  }
  const given = rest.shift();
  if (given === undefined) throw new Error("run needs a script: logweave run [options] SCRIPT [arguments]");
  const script = resolve(given);
  try {
    Module.createRequire(import.meta.url).resolve(script);
  } catch {
    const hint = given === "node" ? ': leave out "node"' : "";
    throw new Error(`Cannot find the script ${given}${hint}`);
  }
  return { options, script, args: rest };
}

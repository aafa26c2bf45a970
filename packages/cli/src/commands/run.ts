import { complain, USAGE } from "../options/complain.ts";
import { FLAGS, type FlagName, variableOf } from "../options/flags.ts";
import { scriptAt } from "../options/target.ts";
import { addPreloadToExecArgv } from "../preload/descendants.ts";
import { Inherited } from "../preload/inheritance.ts";
import { preload } from "../preload/preload.ts";
import { wrap } from "../wrapper/wrapper.ts";

const Module = process.getBuiltinModule("node:module");

const HELP = `Usage: logweave run [options] SCRIPT [arguments]
       logweave run [options] COMMAND [arguments]

Runs an application, unmodified, and merges all that it logs into one stream.
A script, such as app.js, runs in this process. A command, such as npm start,
runs as a child, and every process that it starts joins the stream.

${Object.entries(FLAGS)
  .map(([name, { takes = "", help }]) => `  ${`--${name} ${takes}`.padEnd(22)}${help.replace("\n", "\n".padEnd(25))}`)
  .join("\n")}
  -h, --help            show this help
  -v, --version         show the version

Each option has a variable, such as LOGWEAVE_OUT or LOGWEAVE_NO_STDIO=1, which
also serves the preload: node --import logweave/register SCRIPT
Options end at the script or command. What follows is the application's.
`;

const OUTPUT_FLAGS = ["format", "out", "rotate", "keep", "record", "view", "control", "otlp", "syslog"];

interface Request {
  readonly options: Map<FlagName, string[]>;
  /** A script or a program, as it was given. */
  readonly target: string;
  readonly args: string[];
}

/**
 * `logweave run`. A script runs in this very process, so its id, stdin, signals and exit status are its own.
 * Gives an exit status only if the application is not started.
 */
export async function runCommand(args: string[], version: () => string): Promise<number | undefined> {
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
  // Below another wrapper, the outputs that were asked of that one remain its own.
  if (process.env[Inherited.mark] !== undefined) for (const name of OUTPUT_FLAGS) delete process.env[variableOf(name)];
  // Through the environment, the options reach workers and children too.
  for (const [name, { separator }] of Object.entries(FLAGS)) {
    const values = request.options.get(name as FlagName);
    // A line break at the end keeps the commas in a single value from counting as separators.
    const value = separator ? values?.join(separator).concat(name === "field" ? "\n" : "") : values?.at(-1);
    if (value) process.env[variableOf(name)] = value;
  }
  const script = scriptAt(request.target);
  if (script === undefined) return wrap(request.target, request.args);
  process.argv.splice(1, process.argv.length, script, ...request.args);
  preload("root");
  addPreloadToExecArgv();
  // Outside this module's evaluation, where what a CommonJS script throws would count as a rejected promise.
  setImmediate(() => Module.runMain(script));
  return undefined;
}

/** Options end at the script or command: all after it is the application's. */
function parse(args: string[]): Request | "help" | "version" {
  const rest = [...args];
  const options = new Map<FlagName, string[]>();
  while (rest[0]?.startsWith("-")) {
    const argument = rest.shift() as string;
    if (argument === "--") break;
    if (argument === "--help" || argument === "-h") return "help";
    if (argument === "--version" || argument === "-v") return "version";
    const [, name = "", inline] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (!Object.hasOwn(FLAGS, name)) throw unknownOption(argument);
    const { takes } = FLAGS[name as FlagName];
    if (takes === undefined && inline !== undefined) throw new Error(`--${name} takes no value`);
    const value = takes === undefined ? "1" : (inline ?? (rest[0]?.startsWith("--") ? undefined : rest.shift()));
    if (!value) throw new Error(`--${name} needs a value: --${name} ${takes}`);
    options.set(name as FlagName, [...(options.get(name as FlagName) ?? []), value]);
  }
  const target = rest.shift();
  if (!target) throw new Error("run needs a script or a command, as in: logweave run npm start");
  return { options, target, args: rest };
}

function unknownOption(argument: string): Error {
  const [name = ""] = argument.split("=");
  // Node does not list the options that NODE_OPTIONS may not hold.
  const isNodes = process.allowedNodeEnvironmentFlags.has(name) || /^--(env-file|watch|test$)/.test(name);
  const advice = isNodes ? `for Node's own, use: logweave run node ${argument} ...` : "see logweave run --help";
  return new Error(`Unknown option ${argument} (${advice})`);
}

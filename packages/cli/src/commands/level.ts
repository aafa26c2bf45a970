import { parseArgs } from "node:util";
import { singleLine } from "@logweave/core/internal";
import { ask } from "../control/client.ts";
import type { Reply, Request, Row } from "../control/protocol.ts";
import { complain, misused, USAGE } from "../options/complain.ts";
import { splitLevelSetting } from "../options/level-setting.ts";

const HELP = `Usage: logweave level PID [[NAME=]LEVEL ...]

Lists the loggers of a running process with their levels, or sets levels.
The process must be yours, and started with logweave run --control.

  logweave level 4242                       list every logger
  logweave level 4242 express.router=FINE   set a logger and those below it
  logweave level 4242 express.router=       let it inherit again
  logweave level 4242 WARNING               set the root

  -h, --help   show this help
`;

const ROOT = "(root)";
const MAX_COLUMN = 60;

/** `logweave level`. Gives the exit status: 1 if the process cannot be reached or refuses, 2 for a wrong argument. */
export async function levelCommand(args: string[]): Promise<number> {
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(args);
  } catch (error) {
    return misused("level", error);
  }
  if (parsed === "help") {
    process.stdout.write(HELP);
    return 0;
  }
  let reply: Reply;
  try {
    reply = await ask(parsed.pid, parsed.request);
  } catch (error) {
    return fail(error, 1);
  }
  if ("error" in reply) return fail(reply.error, reply.usage ? USAGE : 1);
  const text = table(reply.loggers) + (reply.omitted > 0 ? `and ${reply.omitted} more\n` : "");
  // A reader such as `head` may leave early, which is no fault.
  await new Promise((done) => process.stdout.on("error", done).write(text, done));
  return 0;
}

function parse(args: string[]): "help" | { pid: number; request: Request } {
  const { values, positionals } = parseArgs({
    args,
    options: { help: { type: "boolean", short: "h" } },
    allowPositionals: true,
  });
  if (values.help) return "help";
  const [pid, ...settings] = positionals;
  if (pid === undefined) throw new Error("level needs the PID of a process");
  if (!/^[1-9]\d{0,8}$/.test(pid)) throw new Error(`"${pid}" is not a PID`);
  const set = settings.map((setting) => {
    const [name, written] = splitLevelSetting(setting);
    const level = written.trim();
    if (name.includes("*"))
      throw new Error(`"${name}" can have a * only at its end: a level reaches the loggers below its name`);
    if (level === "" && (name === "" || name === ROOT)) throw new Error("the root needs a level");
    return [name === ROOT ? "" : name, level || null] as const;
  });
  return { pid: Number(pid), request: { set } };
}

function table(rows: readonly Row[]): string {
  const names = rows.map(({ name }) => singleLine(name) || ROOT);
  const width = Math.min(Math.max(...names.map(({ length }) => length)), MAX_COLUMN);
  const line = ({ level, inherited }: Row, at: number): string =>
    `${names[at]?.padEnd(width)}  ${singleLine(level)}${inherited ? " (inherited)" : ""}\n`;
  return rows.map(line).join("");
}

function fail(problem: unknown, status: number): number {
  complain(problem);
  return status;
}
